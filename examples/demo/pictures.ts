import type { Site } from 'quoin';
import { STOCK } from './stock.js';

export const PICTURE_SIZE = { width: 1200, height: 800 };

const SKIES = ['#cfe3e8', '#f3dfc1', '#dbe4d3', '#f0d5c8', '#d8dceb', '#bfd6dc'];

// The outline of the cabin, and that of its windows.
const CABINS = {
  Hatchback: ['M250 500 330 360H640L770 490Z', 'M312 480 362 386H626L718 480Z'],
  Estate: ['M215 500 262 355H690L810 490Z', 'M262 480 292 381H676L762 480Z'],
  Saloon: ['M340 495 440 362H690L805 490Z', 'M396 480 462 388H676L756 480Z'],
} as const;

function draw({ shape, paint }: (typeof STOCK)[number], index: number): string {
  const [cabin, windows] = CABINS[shape];
  const wheel = (x: number): string =>
    `<circle cx="${x}" cy="612" r="66" fill="#22242a"/><circle cx="${x}" cy="612" r="30" fill="#c9c7c0"/>`;
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 1200 800" width="1200" height="800">
    <rect width="1200" height="800" fill="${SKIES[index % SKIES.length]}"/>
    <circle cx="${200 + ((index * 370) % 820)}" cy="170" r="72" fill="#fff" opacity=".75"/>
    <path d="M0 440Q${200 + index * 60} 310 640 440Z" fill="#6f8f7d" opacity=".45"/>
    <rect y="440" width="1200" height="160" fill="#6fa3b0"/>
    <rect y="590" width="1200" height="210" fill="#cbbfa6"/>
    <ellipse cx="600" cy="680" rx="440" ry="18" opacity=".18"/>
    <path d="${cabin}" fill="${paint}" stroke="${paint}" stroke-width="30" stroke-linejoin="round"/>
    <rect x="${shape === 'Hatchback' ? 232 : 196}" y="484" width="${shape === 'Hatchback' ? 730 : 810}" height="136" rx="46" fill="${paint}"/>
    <path d="${windows}" fill="#e9f3f5"/>
    <rect x="528" y="374" width="18" height="112" fill="${paint}"/>
    <circle cx="${shape === 'Hatchback' ? 932 : 976}" cy="532" r="16" fill="#fff6d6"/>
    ${wheel(370)}${wheel(820)}
  </svg>`;
}

/** Serves a picture for each car, and returns their links. */
export function addPictures(site: Site): string[] {
  return STOCK.map((one, index) => site.asset({ name: `car-${index + 1}.svg`, content: draw(one, index) }));
}
