import { defineSite } from 'quoin';
import contact from 'quoin/plugins/contact';
import events from 'quoin/plugins/events';
import gallery from 'quoin/plugins/gallery';
import reviews from 'quoin/plugins/reviews';
import social from 'quoin/plugins/social';
import staff from 'quoin/plugins/staff';
import search from '../car-dealer/search.js';
import { car } from '../car-dealer/types.js';
import garage from './plugin.js';
import samples from './samples/index.js';
import theme from './theme.js';

/** An invented garage in a harbour town, with a motor club. */
export default defineSite({
  types: [car],
  plugins: [events, gallery, staff, reviews, contact, social, search, garage, samples],
  theme,
});
