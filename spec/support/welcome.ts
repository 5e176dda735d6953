import { mailClient } from './mail-client.js';

/** Code under test, which imports its client. */
export const welcome = async (to: string) => (await mailClient.messages.send({ to, subject: 'Welcome' })).id;
