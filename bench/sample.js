// Takes the sample that run.js asks for, in a process of its own.
import { measures } from './measures.js';

const [measure, subject, count] = JSON.parse(process.env.SAMPLE);
const sample = async () => console.log(JSON.stringify(await measures[measure](subject, count)));

if (process.env.VITEST) (await import('vitest')).test(subject, sample, 600_000);
else await sample();
