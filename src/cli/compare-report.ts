// A comparison as one page that asks for nothing else.

import { deflateSync } from 'node:zlib';
import type { Exhibit } from '../viewer/compare/exhibit.ts';
import * as magnifier from '../viewer/compare/widget/magnifier.ts';
import * as panes from '../viewer/compare/widget/panes.ts';
import * as parts from '../viewer/compare/widget/parts.ts';
import * as style from '../viewer/compare/widget/style.ts';
import * as widget from '../viewer/compare/widget/widget.ts';

const POLICY = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:";

const PAGE_STYLE = `
:root {
  --ground: #0d0e11; --surface: #16181d; --raised: #252830; --hover: #31353f; --text: #e2e4e9; --muted: #949aa8;
  --accent: #f0b35e; --good: #74d39b; --bad: #ff8d85; --font: system-ui, "Segoe UI", "Open Sans", sans-serif;
}
body {
  display: grid; grid-template: auto minmax(0, 1fr) auto / minmax(0, 1fr); height: 100dvh; margin: 0;
  background: var(--ground); color: var(--text); font: 13px / 1.4 var(--font);
}
header, .compare-bar { padding: 10px 14px; background: var(--surface); overflow-wrap: anywhere; }
h1 { margin: 0; font-size: 16px; font-weight: 600; }
header p { margin: 0; color: var(--muted); }
main { position: relative; container-type: size; cursor: crosshair; }
main .compare-panes { margin: auto; width: min(100cqw, 100cqh * var(--shape)); aspect-ratio: var(--shape); }
.compare-panes { --shape: calc(var(--columns) / var(--rows)); }
[data-mode="beside"] .compare-panes { --shape: calc(2 * var(--columns) / var(--rows)); }`;

/** The bytes are deflated, not made into PNGs, since a canvas does not give translucent pixels back exactly. */
export function reportPage(title: string, { layers, ...exhibit }: Exhibit): string {
  const packed = layers.map((rgba) => deflateSync(rgba).toString('base64'));
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="dark">
<link rel="icon" href="data:,">
<title>${asText(title)} · twinray compare</title>
<style>${PAGE_STYLE}</style>
<header>
<h1>${asText(title)}</h1>
<p>${exhibit.verdict} at ${exhibit.size.join(' × ')}: ${asText(exhibit.rule)}.</p>
</header>
<main></main>
<script type="module">
${widgetSource()}
const unpack = async (text) => {
  const packed = new Blob([Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0))]);
  const stream = packed.stream().pipeThrough(new DecompressionStream('deflate'));
  return new Uint8ClampedArray(await new Response(stream).arrayBuffer());
};
const layers = await Promise.all(${asScript(packed)}.map(unpack));
const widget = new ComparisonWidget();
document.querySelector('main').append(widget.picture);
document.body.append(widget.bar);
widget.show({ ...${asScript(exhibit)}, layers });
</script>
</html>
`;
}

/** The code as it runs here, so no bundler is needed. tsx wraps functions in calls to a `__name` of its own. */
function widgetSource(): string {
  const declarations = Object.entries({ ...parts, ...style, ...panes, ...magnifier, ...widget }).map(
    ([name, value]) => `const ${name} = ${typeof value === 'function' ? value : asScript(value)};`,
  );
  return ['const __name = (named) => named;', ...declarations].join('\n');
}

const asText = (text: string): string => text.replace(/[&<]/g, (mark) => `&#${mark.charCodeAt(0)};`);
const asScript = (value: unknown): string => JSON.stringify(value).replaceAll('<', '\\u003c');
