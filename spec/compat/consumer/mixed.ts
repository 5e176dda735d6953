import { collect } from 'event-combiner';
import { fromCommonJs } from './commonjs.cjs';
import { expectType } from './exact.js';

expectType<string>()(collect(fromCommonJs).last());
