// Files share their worker's modules, and this is the one that is run again for each of them.
import { afterAll } from 'vitest';
import { tidyUp } from './leftovers.js';

afterAll(tidyUp);
