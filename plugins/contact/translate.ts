import { translator } from 'quoin';

export const t = translator('contact');
