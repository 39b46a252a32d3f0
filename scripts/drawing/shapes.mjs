// Pieces of SVG, on a sheet of 1200 by 800.
export const rect = (x, y, width, height, fill, more = '') =>
  `<rect x="${x}" y="${y}" width="${width}" height="${height}" fill="${fill}" ${more}/>`;
export const disc = (x, y, radius, fill, more = '') =>
  `<circle cx="${x}" cy="${y}" r="${radius}" fill="${fill}" ${more}/>`;
export const shape = (path, fill, more = '') => `<path d="${path}" fill="${fill}" ${more}/>`;
export const line = (path, stroke, width) =>
  shape(path, 'none', `stroke="${stroke}" stroke-width="${width}" stroke-linecap="round"`);
export const times = (count, draw) => Array.from({ length: count }, (_, index) => draw(index)).join('');
export const nth = (list, index) => list[index % list.length];

/** Puts parts that are drawn around the origin at a point. A negative scale mirrors them. */
export const placed = (x, y, scale, ...parts) =>
  `<g transform="translate(${x} ${y}) scale(${scale} ${Math.abs(scale)})">${parts.flat().join('')}</g>`;
export const faint = (opacity, ...parts) => `<g opacity="${opacity}">${parts.flat().join('')}</g>`;

/** A number from 0 to 1 that looks random, and is the same on every run. */
export const scatter = (index) => Math.abs(Math.sin(index * 12.9898 + 1) * 43758.5453) % 1;
