import { defineTaxonomy, defineType, field, type Post } from 'quoin';

export const genre = defineTaxonomy({ name: 'genre' });

const credit = field.text({ required: true, public: true, searchable: true });
const stars = field.rating({ required: true, public: true });

export const movieReview = defineType({
  name: 'movie_review',
  path: 'movies',
  menu: { icon: 'clapperboard' },
  taxonomies: [genre],
  fields: { director: credit, stars },
});

export const musicReview = defineType({
  name: 'music_review',
  path: 'music',
  menu: { icon: 'disc-3' },
  taxonomies: [genre],
  fields: { artist: credit, stars },
});

export const reviewTypes = [movieReview, musicReview];

export type Review = Post<(typeof reviewTypes)[number]>;
