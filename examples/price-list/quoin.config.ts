import { defineSite } from 'quoin';
import priceList from './plugin.js';
import samples from './samples/index.js';

export default defineSite({
  plugins: [priceList, samples],
  settings: { title: 'Kiln Lane Pottery', tagline: 'What is on the shelves this week.' },
});
