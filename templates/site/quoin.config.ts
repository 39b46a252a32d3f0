import { defineSite } from 'quoin';
import theme from './theme/index.tsx';
import { project } from './types.ts';

export default defineSite({ types: [project], theme });
