import { defineSite } from 'quoin';
import reviews from './plugin.js';
import samples from './samples/index.js';

export default defineSite({
  plugins: [reviews, samples],
  settings: { title: 'Back Row', tagline: 'Movies and music, in five stars or fewer.' },
});
