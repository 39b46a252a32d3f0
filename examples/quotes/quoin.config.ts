import { defineSite } from 'quoin';
import quotes from './plugin.js';
import samples from './samples/index.js';

export default defineSite({
  plugins: [quotes, samples],
  settings: { title: 'Three Quotes', tagline: 'Tell us the job, and we ask the trades.', language: 'en-GB' },
});
