// The words of the made-up site, and its seeded random source.
export const ROLES = ['administrator', 'editor', 'author', 'contributor', 'subscriber'];
export const FUELS = ['diesel', 'electric', 'hybrid', 'petrol'];
export const COLOURS = ['black', 'blue', 'green', 'red', 'silver', 'white'];
export const FEATURES = [
  'Sunroof',
  'Cruise Control',
  'Heated Seats',
  'Tow Bar',
  'Roof Rails',
  'Alloy Wheels',
];
export const SELLERS = [
  'Anchor Motors',
  'bridge autos',
  'Côte Cars',
  'Delta Garage',
  'Étoile Auto',
  'eastgate sales',
  'Zenith Vans',
];
export const MAKES = {
  Škoda: ['Fabia', 'Octavia'],
  Citroën: ['Berlingo', 'Xsara'],
  Volvo: ['Amazon', 'Duett'],
  smart: ['Fortwo'],
  Toyota: ['Corolla', 'Hilux', 'Prius'],
  Saab: ['Sonett'],
};

// No word is part of another, so a search by word and a search by substring find the same posts.
const STEMS = 'bak cel dov fum gip hax jor kly lun mez nub pov quo ryd syx tav vug wob yez zif'.split(' ');
const ENDINGS = 'ath eck ilm opt urn esk oft ump ind alk'.split(' ');
export const WORDS = STEMS.flatMap((stem) => ENDINGS.map((ending) => stem + ending));

export const slugOf = (text: string) =>
  text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase().replaceAll(' ', '-');

export function random(seed: number) {
  let state = (seed * 7919 + 104729) % 2147483647;
  const next = () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
  const int = (low: number, high: number) => low + Math.floor(next() * (high - low + 1));
  const pick = <Item>(list: readonly Item[]) => list[int(0, list.length - 1)] as Item;
  const some = <Item>(list: readonly Item[], count: number) => {
    const left = [...list];
    return Array.from(
      { length: Math.min(count, list.length) },
      () => left.splice(int(0, left.length - 1), 1)[0] as Item,
    );
  };
  return { int, pick, some, chance: (odds: number) => next() < odds };
}
