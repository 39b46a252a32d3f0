// The race as an SVG of bars on a logarithmic scale.
const COLOURS = ['#8b949e', '#2f7de1', '#d9822b'];
const [WIDTH, LEFT, RIGHT, TOP, BAR, GAP] = [760, 160, 110, 36, 16, 16];
const STEPS = [0.1, 1, 10, 100, 1000, 10_000];

const xOf = (rate: number): number =>
  Math.round(LEFT + ((Math.log10(Math.max(rate, 0.1)) + 1) / (STEPS.length - 1)) * (WIDTH - LEFT - RIGHT));
const label = (x: number, y: number, text: string, anchor = 'start'): string =>
  `<text x="${x}" y="${y}" text-anchor="${anchor}">${text}</text>`;

/** The first of each group is what the others are compared with. */
export function chart(rates: Readonly<Record<string, Readonly<Record<string, number>>>>): string {
  const groups = Object.entries(rates);
  const names = Object.keys(groups[0]?.[1] ?? {});
  const height = names.length * BAR + GAP;
  const bottom = TOP + groups.length * height;
  const legend = names.flatMap((name, index) => [
    `<rect x="${LEFT + index * 170}" y="8" width="12" height="12" fill="${COLOURS[index]}"/>`,
    label(LEFT + index * 170 + 18, 19, index === 0 ? name : `Quoin on ${name}`),
  ]);
  const grid = STEPS.flatMap((step) => [
    `<path d="M${xOf(step)} ${TOP - 6}V${bottom - 8}" stroke="#8b949e" stroke-opacity=".3"/>`,
    label(xOf(step), bottom + 8, step.toLocaleString('en'), 'middle'),
  ]);
  const bars = groups.flatMap(([name, row], group) => {
    const [top, values] = [TOP + group * height, Object.values(row)];
    const drawn = values.flatMap((rate, index) => {
      const times = index === 0 ? '' : ` (${Math.round(rate / (values[0] ?? 1))}×)`;
      return [
        `<rect x="${LEFT}" y="${top + index * BAR}" width="${xOf(rate) - LEFT}" height="${BAR - 2}" fill="${COLOURS[index]}"/>`,
        label(xOf(rate) + 6, top + index * BAR + 11, rate.toLocaleString('en') + times),
      ];
    });
    return [label(LEFT - 10, top + (values.length * BAR) / 2 + 3, name, 'end'), ...drawn];
  });
  const title = 'Requests a second, without a cache';
  return `${[
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${bottom + 36}" font-family="sans-serif" font-size="12" fill="#1f2328">`,
    `<title>${title}</title>`,
    '<rect width="100%" height="100%" fill="#fff"/>',
    ...legend,
    ...grid,
    ...bars,
    label((LEFT + WIDTH - RIGHT) / 2, bottom + 28, `${title}, on a logarithmic scale`, 'middle'),
    '</svg>',
  ].join('\n')}\n`;
}
