import { defineType, field } from 'quoin';

export const organisation = defineType({
  name: 'organisation',
  path: 'organisations',
  menu: { icon: 'landmark' },
  orderBy: { titleWithoutArticle: 'asc' },
});

export const project = defineType({
  name: 'project',
  path: 'projects',
  menu: { icon: 'drafting-compass' },
  orderBy: { awardsWon: 'desc', titleWithoutArticle: 'asc' },
  fields: {
    organisation: field.relation(organisation, { public: true }),
    // The theme shows a map point as a link to the map.
    location: field.mapPoint({ public: true }),
    awards: field.text({ many: true, public: true }),
    awardsWon: field.computed(field.integer(), ({ awards }: { awards: string[] }) => awards.length),
    rating: field.rating({ description: 'The front page draws from 2 stars up, and features from 4.' }),
  },
  list: { columns: ['image', 'title', 'organisation', 'rating', 'awardsWon'] },
});
