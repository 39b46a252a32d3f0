import { defineSite } from 'quoin';
import samples from './samples/index.js';
import theme from './theme.js';
import { organisation, project } from './types.js';

export default defineSite({
  types: [project, organisation],
  theme,
  plugins: [samples],
  settings: { title: 'Lintel & Sill', tagline: 'Architects of small public buildings.', postsPerPage: 12 },
});
