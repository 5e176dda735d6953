// @vitest-environment jsdom
import { describe } from 'vitest';
import { defineTestsOf, needsDom, pages } from './pages.js';

// Testing Library sets this where a runner has globals. Without it React never warns about `act`.
Object.assign(globalThis, { IS_REACT_ACT_ENVIRONMENT: true });

describe.each(pages.filter(needsDom))('%s', defineTestsOf);
