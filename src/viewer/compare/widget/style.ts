/** The colours are the page's. */
export const STYLE = `
.compare-picture {
  position: absolute; inset: 0; background: var(--ground); isolation: isolate; touch-action: none; user-select: none;
  & canvas { display: block; width: 100%; height: 100%;
    background: repeating-conic-gradient(#1b1d22 0 25%, #131519 0 50%) 0 0 / 20px 20px; }
}
.compare-panes, .compare-pane { position: absolute; inset: 0; }
.compare-pane { overflow: hidden; }
.compare-heat, .compare-handle, .compare-mark { display: none; }
.compare-name {
  position: absolute; bottom: 8px; left: 8px; max-width: 45%; padding: 2px 8px; border-radius: 5px; background: #000a;
  overflow: hidden; font-size: 12px; text-overflow: ellipsis; white-space: nowrap; pointer-events: none;
}
.compare-marked .compare-mark {
  display: block; position: absolute; left: var(--x); top: var(--y); translate: -50% -50%;
  width: max(13px, 100% / var(--columns)); aspect-ratio: 1;
  outline: 2px solid var(--accent); box-shadow: 0 0 0 3px #000; pointer-events: none;
}

[data-mode="wipe"] {
  & .compare-b { clip-path: inset(0 0 0 var(--wipe)); }
  & .compare-b .compare-name { left: auto; right: 8px; }
  & .compare-handle {
    display: grid; place-items: center; position: absolute; inset: 0 auto 0 var(--wipe); z-index: 1; width: 2px; translate: -50%;
    justify-content: center; background: #fffc; outline: 0; cursor: ew-resize;
    &::before { content: ""; position: absolute; inset: 0 -5px; }
    &::after { content: "‹ ›"; width: 36px; border-radius: 50%; background: #fff; box-shadow: 0 1px 6px #0008;
      color: #222; font: 600 16px / 34px var(--font); height: 36px; text-align: center; }
    &:focus-visible::after { outline: 3px solid var(--accent); }
  }
}
[data-mode="beside"] {
  & .compare-panes { display: flex; align-items: center; gap: 2px; }
  & .compare-pane { position: relative; flex: 1; aspect-ratio: var(--columns) / var(--rows); }
  & .compare-name { max-width: 90%; }
}
[data-mode="flicker"] .compare-b { animation: compare-flicker 1s step-end infinite; }
[data-mode="heat"] .compare-heat { display: block; & .compare-name { max-width: 90%; } }
@keyframes compare-flicker { 0% { visibility: hidden; } 50% { visibility: visible; } }

.compare-magnifier:not([hidden]) {
  position: absolute; top: 8px; right: 8px; display: grid; grid-template-columns: repeat(2, var(--lens)); gap: 2px 8px;
  padding: 6px 8px; border: 1px solid var(--hover); border-radius: 8px; background: var(--surface);
  font-size: 11px; font-variant-numeric: tabular-nums; text-align: center; pointer-events: none; --lens: 110px;
  &.compare-left { right: auto; left: 8px; }
  & p { margin: 2px 0; overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
  & b { color: var(--accent); }
}
.compare-side, .compare-place { color: var(--muted); }
.compare-place { grid-column: span 2; }
.compare-lens {
  position: relative; height: var(--lens); image-rendering: pixelated;
  &::after { content: ""; position: absolute; inset: calc(100% * 5 / 11); outline: 1px solid #fff; box-shadow: 0 0 0 2px #000; }
}

.compare-bar:not([hidden]) {
  display: flex; flex-wrap: wrap; align-items: center; justify-content: center; gap: 6px 14px;
  & :is(button, select) {
    height: 30px; padding: 0 10px; border: 0; border-radius: 6px; background: var(--raised); color: var(--text);
    font: inherit; white-space: nowrap; cursor: pointer;
    &:hover:enabled { background: var(--hover); }
    &:focus-visible { outline: 2px solid var(--accent); }
    &:disabled { opacity: 0.4; cursor: default; }
    &[aria-pressed="false"] { background: none; color: var(--muted); }
    &[aria-pressed="true"] { background: var(--hover); }
  }
  &[data-verdict=""] .compare-figures { visibility: hidden; }
  &[data-verdict="Pass"] dd:first-of-type { color: var(--good); }
  &[data-verdict="Fail"] dd:first-of-type { color: var(--bad); }
}
.compare-modes, .compare-tools { display: flex; gap: 4px; }
.compare-figures {
  display: grid; grid: 15px 20px / auto-flow auto; justify-content: space-between; width: 320px; margin: 0;
  & dt { color: var(--muted); font-size: 11px; }
  & dd { margin: 0; font-size: 14px; font-variant-numeric: tabular-nums; white-space: nowrap; }
  & dd:first-of-type { font-weight: 600; }
}
@media (width < 640px) {
  .compare-magnifier:not([hidden]) { --lens: 77px; font-size: 10px; }
  .compare-bar:not([hidden]) { column-gap: 4px; font-size: 12px; }
  .compare-modes, .compare-figures { order: 1; }
}
`;
