// Lists and marks the points that are nearest to a click.
import {drawInEveryWorld, map} from './map.js';
import {element, tableRow} from './panel.js';
import {request} from './requests.js';

const MARK = {color: '#4cc9f0', interactive: false};
let latest = new AbortController();

function rowOf({name, lat, metres}) {
  const isOffMap = Math.abs(lat) > L.Projection.SphericalMercator.MAX_LATITUDE;
  return tableRow((name || '(no name)') + (isOffMap ? ' (beyond the edge)' : ''),
                  metres < 1000 ? `${metres.toFixed(0)} m` : `${(metres / 1000).toFixed(1)} km`);
}

// Each line takes the short way round to its place.
function marksOf(places, lat, lon) {
  return L.layerGroup(places.flatMap(place => {
    const at = [place.lat, place.lon + 360 * Math.round((lon - place.lon) / 360)];
    return [L.polyline([[lat, lon], at], {...MARK, weight: 1.5}), L.circleMarker(at, {...MARK, radius: 6})];
  }));
}

async function showNearest({latlng}) {
  latest.abort();
  latest = new AbortController();
  const {signal} = latest;
  const {lat, lng: lon} = latlng.wrap();
  element('nearest').replaceChildren(tableRow('No answer yet.'));
  const places = await request(`nearest/${lon.toFixed(7)}/${lat.toFixed(7)}.json`, 'nearest 5', {signal});
  if (!places) return;
  element('nearest').replaceChildren(...places.map(rowOf));
  element('nearest-section').scrollIntoView({block: 'nearest'});
  signal.addEventListener('abort', drawInEveryWorld(shift => marksOf(places, lat, lon + shift)));
}

export function answerClicks() {
  map.on('click', showNearest);
}
