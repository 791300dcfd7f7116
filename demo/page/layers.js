// The layers of density and of points: their colours, their legend, and which of them shows.
import {map} from './map.js';
import {element, withText} from './panel.js';
import {tileLayer} from './tiles.js';

const POINTS_FROM_ZOOM = 11;
// Up to this many, cells of density are too sparse to see, and every point can be drawn large.
const FEW_PLACES = 10_000;
const POINT_COLOR = '#ffd166';
// The ends of the scale of density, as powers of ten of the points in a km².
const [LEAST, MOST] = [-4, 2];

function densityColor(power) {
  const share = Math.min(Math.max((power - LEAST) / (MOST - LEAST), 0), 1);
  return `hsl(${255 + 160 * share} 85% ${30 + 40 * share}%)`;
}

function densityStyle({per_km2}) {
  const color = densityColor(Math.log10(per_km2));
  return {fill: true, fillColor: color, fillOpacity: 1, color, weight: 0.5};
}

function drawLegend() {
  const steps = (by, each) =>
    Array.from({length: (MOST - LEAST) / by + 1}, (_, i) => each(LEAST + i * by));
  element('ramp').style.background = `linear-gradient(to right, ${steps(0.25, densityColor)})`;
  element('ticks').replaceChildren(...steps(2, power => withText(
    'span', ({[LEAST]: '≤', [MOST]: '≥'}[power] ?? '') + (10 ** power).toFixed(Math.max(-power, 0)))));
  element('dot').style.background = POINT_COLOR;
}

export function showLayers(placeCount) {
  const areFew = placeCount <= FEW_PLACES;
  const layers = {
    density: tileLayer('density', densityStyle),
    // A tile has a buffer of four pixels, and a wider dot would be cut off at its edge.
    places: tileLayer('places', {
      radius: areFew ? 4 : 2, fill: true, fillColor: POINT_COLOR, fillOpacity: 0.9, stroke: false}),
  };

  function byZoom() {
    if (areFew) return ['places', 'Every zoom shows points, as there are few.'];
    return map.getZoom() < POINTS_FROM_ZOOM
      ? ['density', `Zoom ${map.getZoom()} shows density. Points start at zoom ${POINTS_FROM_ZOOM}.`]
      : ['places', `Zoom ${map.getZoom()} shows points. Density is below zoom ${POINTS_FROM_ZOOM}.`];
  }

  function update() {
    const choice = document.querySelector('input[name=layer]:checked').value;
    const [shown, rule] = choice === 'auto' ? byZoom() : [choice, ''];
    element('rule').textContent = rule;
    for (const [name, layer] of Object.entries(layers)) {
      if (name === shown) layer.addTo(map); else layer.remove();
      element(`${name}-legend`).hidden = name !== shown;
    }
  }

  drawLegend();
  update();
  map.on('zoomend', update);
  element('layers').addEventListener('change', update);
}
