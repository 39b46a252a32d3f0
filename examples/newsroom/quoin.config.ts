import { defineSite } from 'quoin';
import newsroom from './plugin.js';
import samples from './samples/index.js';
import theme from './theme.js';

export default defineSite({
  plugins: [newsroom, samples],
  theme,
  settings: { title: 'Wend Valley Trust', tagline: 'News from the river and its paths.', language: 'en-GB' },
});
