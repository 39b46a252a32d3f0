// The harbour town of the demo, and the cars that are for sale in it.
import { disc, faint, line, nth, placed, rect, scatter, shape, times } from './shapes.mjs';
import {
  bunting,
  CREAM,
  car,
  garage,
  houses,
  hut,
  INK,
  LAMP,
  lighthouse,
  mug,
  PAINTS,
  spanner,
  trawler,
  wheel,
  yacht,
} from './things.mjs';

// The sky above and at the horizon, the sun, the far land, the sea and the quay.
const LIGHTS = {
  day: ['#8fc3dc', '#e6f1ec', '#fffbe8', '#8fb0a0', '#4f97ad', '#d6c9ad'],
  dawn: ['#b9c6e0', '#fbdcbc', '#fff3d6', '#a9a3b3', '#7fa5b8', '#d3bfa8'],
  gold: ['#f0bd85', '#fdeec9', '#fffaf0', '#bfa781', '#6aa2a6', '#d9c29b'],
  dusk: ['#1c3550', '#f2a477', '#ffe2ad', '#4d5675', '#33587a', '#565a6b'],
  night: ['#101b33', '#35507a', '#f3efdc', '#1f2f4c', '#1b3152', '#3a4256'],
};
const band = (y, height, fill) => rect(-800, y, 2000, height, fill);
const cloud = (x, y, size) =>
  placed(
    x,
    y,
    size,
    rect(-110, -20, 220, 40, '#fff', 'rx="20"'),
    disc(-30, -22, 38, '#fff'),
    disc(26, -14, 30, '#fff'),
  );

function coast(light, sunX, sunY = 300) {
  const [above, below, sun, land, sea] = LIGHTS[light];
  const isDark = light === 'night' || light === 'dusk';
  const glint = (at) =>
    rect(sunX - 70 + scatter(at) * 60 - at * 5, 482 + at * 20, 80 + at * 10, 4, sun, 'rx="2"');
  return [
    `<linearGradient id="sky" x2="0" y2="1"><stop stop-color="${above}"/><stop offset="1" stop-color="${below}"/></linearGradient>`,
    band(0, 470, 'url(#sky)'),
    isDark
      ? faint(
          0.7,
          times(50, (at) => disc(scatter(at) * 2000 - 800, scatter(at + 99) * 220, 1.6, '#fff')),
        )
      : faint(0.6, cloud((sunX + 420) % 1200, 130, 1), cloud((sunX + 800) % 1200, 220, 0.6)),
    faint(0.25, disc(sunX, sunY, 96, sun)),
    disc(sunX, sunY, 62, sun),
    isDark
      ? ''
      : times(3, (at) =>
          line(
            `M${((sunX + 180) % 1000) + at * 54} ${150 + scatter(at) * 70}q12-12 22 2 10-14 22-2`,
            '#4b6272',
            3,
          ),
        ),
    shape('M-800 470q500-90 800-70 140-70 300-10t300 80Z', land),
    band(468, 332, sea),
    faint(0.5, times(7, glint)),
    faint(
      0.18,
      times(44, (at) =>
        rect(scatter(at + 7) * 2000 - 800, 490 + scatter(at + 50) * 300, 70, 4, '#fff', 'rx="2"'),
      ),
    ),
  ];
}

const quay = (light) => [
  band(600, 200, LIGHTS[light][5]),
  faint(
    0.14,
    band(600, 14, '#000'),
    times(26, (at) => rect(scatter(at) * 2000 - 800, 640 + scatter(at + 30) * 150, 46, 5, '#000', 'rx="2"')),
  ),
];
const point = (x, size, isLit) =>
  placed(
    x,
    476,
    size,
    shape('M-220 10q90-60 220-56t240 56Z', '#4f5d63'),
    placed(0, -40, 1, lighthouse(isLit)),
  );
const town = (x, y, size, isLit) =>
  placed(
    x,
    y,
    size,
    placed(50, -90, 0.9, houses(7, isLit, 9)),
    houses(8, isLit),
    rect(-20, 0, 810, 26, '#6b6a68'),
  );
const parked = (x, y, size, model, colour) => placed(x, y, size, car(model, colour));
const road = (light, hill) => [
  shape('M0 560q300-110 620-10t580-30v280H0Z', hill),
  band(650, 110, '#4a505c'),
  times(8, (at) => rect(at * 170, 716, 90, 7, LIGHTS[light][1])),
];

const workshop = (wall) => [
  band(0, 660, wall),
  faint(
    0.07,
    times(11, (at) => band(at * 60, 3, '#000')),
  ),
  band(660, 140, '#8d8a83'),
  [300, 900].map(
    (x) =>
      faint(0.14, shape(`M${x - 40} 110h80l220 550h-520Z`, LAMP)) +
      line(`M${x} 0v70`, INK, 5) +
      shape(`M${x - 54} 112a54 50 0 0 1 108 0Z`, INK),
  ),
];
const chest = (x) =>
  placed(
    x,
    690,
    1,
    rect(0, -190, 170, 180, PAINTS.red, 'rx="8"'),
    times(4, (at) => rect(20, -164 + at * 40, 130, 8, CREAM, 'rx="4"')),
    disc(28, -6, 14, INK),
    disc(142, -6, 14, INK),
  );
const tyres = (x, count) =>
  times(count, (at) => rect(x + (at % 2) * 8, 660 - at * 46, 150, 43, INK, 'rx="16"'));

/** A car for sale, on the quay. */
export function forSale(name, index) {
  const light = nth(['day', 'gold', 'dawn'], index + Math.floor(index / 3));
  return [
    coast(light, 200 + ((index * 370) % 820), 190),
    index % 2 ? point(1090, 0.6) : town(-40, 480, 0.42),
    placed(index % 2 ? 110 : 1090, 530, 0.42, yacht(PAINTS.red)),
    quay(light),
    parked(600, 700, 1.12, ...name.split('-')),
  ];
}

/** Each is its parts and, unless that is the whole sheet, the piece of the sheet to show. */
export const SCENES = {
  'garage-at-dusk': [
    [
      coast('dusk', 330, 420),
      point(120, 0.55, true),
      quay('dusk'),
      placed(850, 640, 1, garage(true)),
      parked(470, 742, 0.56, 'petrel', 'red'),
      parked(950, 760, 0.56, 'wren', 'yellow'),
    ],
    [-800, 0, 2000, 800],
  ],
  forecourt: [
    [
      coast('day', 1040, 170),
      point(1090, 0.5),
      quay('day'),
      placed(440, 640, 1.15, garage()),
      parked(900, 740, 0.6, 'heron', 'green'),
    ],
  ],
  'harbour-morning': [
    [
      coast('dawn', 950, 350),
      town(-10, 520, 0.9),
      placed(820, 690, 1.2, trawler(PAINTS.red)),
      placed(330, 740, 1, trawler(PAINTS.blue)),
    ],
  ],
  'harbour-night': [
    [coast('night', 200, 160), town(420, 520, 1, true), placed(300, 700, 1.1, trawler(PAINTS.green))],
  ],
  lighthouse: [
    [coast('dusk', 420, 410), placed(0, 150, 1, point(660, 1.25, true))],
    [300, 0, 600, 800],
  ],
  regatta: [
    [
      coast('day', 180, 170),
      point(1060, 0.55),
      placed(760, 560, 0.7, yacht(PAINTS.yellow)),
      placed(250, 610, 1, yacht(PAINTS.blue)),
      placed(560, 730, 1.7, yacht(PAINTS.red)),
      placed(980, 690, 1.1, yacht(PAINTS.green)),
    ],
  ],
  'beach-huts': [
    [
      coast('gold', 900, 200),
      band(580, 220, '#ecd6a4'),
      ['red', 'blue', 'yellow', 'green', 'red'].map((colour, at) =>
        placed(140 + at * 230, 680, 1, hut(PAINTS[colour])),
      ),
    ],
    [0, 100, 1200, 675],
  ],
  'coast-road': [
    [
      coast('gold', 760, 330),
      point(1060, 0.5),
      road('gold', '#7d9a62'),
      parked(250, 712, 0.42, 'wren', 'white'),
      parked(740, 716, 0.55, 'petrel', 'red'),
    ],
  ],
  'night-run': [
    [
      coast('night', 900, 170),
      point(1040, 0.6, true),
      road('night', '#22403f'),
      faint(0.3, shape('M650 630l520-50v150Z', LAMP)),
      parked(430, 716, 0.6, 'heron', 'yellow'),
    ],
  ],
  'quay-show': [
    [
      coast('day', 1000, 300),
      town(-20, 500, 0.75),
      quay('day'),
      bunting(30),
      parked(230, 660, 0.42, 'heron', 'blue'),
      parked(620, 660, 0.42, 'wren', 'white'),
      parked(1000, 660, 0.42, 'petrel', 'green'),
      parked(380, 770, 0.56, 'petrel', 'red'),
      parked(880, 770, 0.56, 'wren', 'yellow'),
    ],
  ],
  coffee: [
    [
      coast('dawn', 860, 330),
      quay('dawn'),
      parked(860, 640, 0.55, 'wren', 'red'),
      band(690, 110, '#8a5a3f'),
      placed(220, 730, 1.7, mug(PAINTS.blue)),
      placed(500, 750, 1.5, mug(PAINTS.yellow)),
    ],
  ],
  'on-the-ramp': [
    [
      workshop('#c7d8d4'),
      [240, 930].map((x) => rect(x, 200, 34, 490, PAINTS.blue)),
      rect(240, 470, 724, 20, INK),
      parked(600, 470, 0.78, 'petrel', 'red'),
      chest(1000),
      tyres(40, 4),
    ],
  ],
  'fresh-paint': [[workshop('#27414f'), tyres(1030, 5), chest(20), parked(610, 720, 1.05, 'wren', 'yellow')]],
  spanners: [
    [
      band(0, 800, '#2f5560'),
      faint(
        0.25,
        times(216, (at) => disc(34 + (at % 18) * 67, 30 + Math.floor(at / 18) * 60, 4, '#000')),
      ),
      times(7, (at) => placed(270 + at * 110, 150, 1.25, spanner(110 + at * 30))),
      band(690, 110, '#b9855a'),
      placed(320, 700, 1, mug(PAINTS.red)),
    ],
    [200, 0, 800, 800],
  ],
  wheel: [
    [
      band(0, 800, '#d6c9ad'),
      band(0, 520, PAINTS.green),
      band(90, 12, CREAM),
      shape('M280 520a320 340 0 0 1 640 0Z', '#14171d'),
      placed(600, 480, 4, wheel()),
    ],
    [200, 0, 800, 800],
  ],
};

const HAIR = {
  long: ['M-112 150V-20a112 124 0 0 1 224 0v170Z', 'M-96-10Q-90-130 0-126T96-10Q30-30-10-84-40-30-96-10Z'],
  bun: ['M-46-140a46 46 0 1 1 92 0 46 46 0 0 1-92 0Z', 'M-94 0Q-104-126 0-126T94 0Q70-60 0-74-70-60-94 0Z'],
  short: ['', 'M-92-6Q-110-130 10-130 108-120 92-6L72-62Q0-50-66-70Z'],
  curls: [
    'M-130-30a130 124 0 1 1 260 0q0 80-60 90H-70q-60-10-60-90Z',
    'M-92-20Q-80-124 0-124T92-20Q50-74 0-72-50-74-92-20Z',
  ],
  beard: [
    '',
    'M-90 10Q-92 130 0 132T90 10Q70 56 30 44H-30Q-70 56-90 10ZM-90-24Q-90-124 0-124T90-24Q60-80 0-80T-90-24Z',
  ],
};

/** An invented face, in the middle square of the sheet. */
export function portrait([style, hair, skin], index) {
  const [behind, before] = HAIR[style];
  return [
    band(0, 800, nth(['#cfe3e8', '#f3dfc1', '#dbe4d3', '#f0d5c8', '#d8dceb'], index)),
    placed(
      600,
      370,
      1.75,
      shape(behind, hair),
      shape('M-180 260q0-120 130-126h100q130 6 130 126Z', nth(['#27414f', PAINTS.red, PAINTS.green], index)),
      rect(-36, 70, 72, 100, skin, 'rx="34"'),
      rect(-88, -112, 176, 220, skin, 'rx="88"'),
      shape(before, hair),
      disc(-34, -4, 8, INK),
      disc(34, -4, 8, INK),
      line('M-24 58q24 20 48 0', '#6d2c20', 6),
      faint(0.2, line('M2 8l8 24h-14', '#000', 4)),
    ),
  ];
}

export const FACES = {
  maren: ['bun', '#b9b6b0', '#efc7a8'],
  tobias: ['beard', '#8a4f2c', '#f1c9a5'],
  imogen: ['curls', '#221c1c', '#9a6440'],
  ravi: ['short', '#221c1c', '#c08a5c'],
  elsie: ['long', '#b5572f', '#f5d5bb'],
  kofi: ['beard', '#1a1616', '#855234'],
  lin: ['long', '#22262f', '#ecc9a0'],
};
