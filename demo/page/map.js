// The map, on which the world repeats to the east and to the west.

export const map = L.map('map', {maxZoom: 19, preferCanvas: true});
map.attributionControl.addAttribution('Borders: Natural Earth. Default towns: GeoNames (CC BY 4.0)');
L.control.scale({position: 'topright'}).addTo(map);

// Shows draw(shift) in each copy of the world that is in view, where `shift` is the degrees to add
// to a longitude. Shapes may reach into the next copy, so those on either side are drawn too.
// Returns a function that takes them all away.
export function drawInEveryWorld(draw) {
  const copies = new Map();
  function update() {
    const view = map.getBounds();
    const first = Math.round(view.getWest() / 360) - 1;
    const last = Math.round(view.getEast() / 360) + 1;
    for (const [turn, layer] of copies) {
      if (turn >= first && turn <= last) continue;
      layer.remove();
      copies.delete(turn);
    }
    for (let turn = first; turn <= last; ++turn) {
      if (!copies.has(turn)) copies.set(turn, draw(360 * turn).addTo(map));
    }
  }
  update();
  map.on('moveend', update);
  return () => {
    map.off('moveend', update);
    copies.forEach(layer => layer.remove());
  };
}
