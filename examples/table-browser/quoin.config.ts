import { defineSite } from 'quoin';
import parts from './controller.js';
import samples from './samples/index.js';

export default defineSite({
  plugins: [parts, samples],
  settings: { title: 'Spoke & Sprocket', tagline: 'The parts are in the admin, under Parts.' },
});
