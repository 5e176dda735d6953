import { playwright } from '@vitest/browser-playwright';

const launchOptions = {
  executablePath: process.env.CHROMIUM ?? '/usr/bin/chromium',
  args: ['--disable-background-networking', '--disable-component-update', '--disable-sync', '--no-first-run'],
};

export default {
  test: {
    projects: [
      { test: { name: 'node', include: ['runners/vitest.js'] } },
      {
        test: {
          name: 'browser',
          include: ['runners/browser.js'],
          browser: {
            enabled: true,
            headless: true,
            screenshotFailures: false,
            provider: playwright({ launchOptions }),
            instances: [{ browser: 'chromium' }],
          },
        },
      },
    ],
  },
};
