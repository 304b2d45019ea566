const colors = (list: string): readonly string[] => list.split(' ').map((digits) => `#${digits}`);

/** Well-known small palettes, in sRGB. */
export const PALETTES = {
  'black-white': colors('000000 ffffff'),
  'grey-4': colors('000000 555555 aaaaaa ffffff'),
  'game-boy': colors('081820 346856 88c070 e0f8d0'),
  cga: colors('000000 55ffff ff55ff ffffff'),
  ega: colors(
    '000000 0000aa 00aa00 00aaaa aa0000 aa00aa aa5500 aaaaaa 555555 5555ff 55ff55 55ffff ff5555 ff55ff ffff55 ffffff',
  ),
  c64: colors(
    '000000 ffffff 68372b 70a4b2 6f3d86 588d43 352879 b8c76f 6f4f25 433900 9a6759 444444 6c6c6c 9ad284 6c5eb5 959595',
  ),
  'pico-8': colors(
    '000000 1d2b53 7e2553 008751 ab5236 5f574f c2c3c7 fff1e8 ff004d ffa300 ffec27 00e436 29adff 83769c ff77a8 ffccaa',
  ),
  'sweetie-16': colors(
    '1a1c2c 5d275d b13e53 ef7d57 ffcd75 a7f070 38b764 257179 29366f 3b5dc9 41a6f6 73eff7 f4f4f4 94b0c2 566c86 333c57',
  ),
};

export const PALETTE_NAMES = Object.keys(PALETTES) as (keyof typeof PALETTES)[];
