// A layer of vector tiles whose requests go through request().
import {request} from './requests.js';

// VectorGrid's own fetch hides failures and cannot be called off, so it only gets to decode.
async function decode(response, coords) {
  const url = URL.createObjectURL(await response.blob());
  try {
    return await L.vectorGrid.protobuf(url)._getVectorTilePromise(coords);
  } finally {
    URL.revokeObjectURL(url);
  }
}

const Tiles = L.VectorGrid.extend({
  createTile(coords, done) {
    const controller = new AbortController();
    const tile = L.VectorGrid.prototype.createTile.call(this, Object.assign(coords, {controller}), done);
    return Object.assign(tile, {controller});
  },

  async _getVectorTilePromise(coords) {
    const {name} = this.options;
    const address = `${coords.z}/${coords.x}/${coords.y}`;
    const tile = await request(`${name}/${address}.pbf`, `${name} ${address}`, {
      signal: coords.controller.signal, read: response => decode(response, coords)});
    // A dropped tile must never report that it is ready: another may have taken its place.
    return tile ?? new Promise(() => {});
  },
});

export function tileLayer(name, style) {
  return new Tiles({name, rendererFactory: L.canvas.tile, vectorTileLayerStyles: {[name]: style}})
    .on('tileunload', ({tile}) => tile.controller.abort());
}
