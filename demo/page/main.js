// Opens the map on the places.
import {showLayers} from './layers.js';
import {drawInEveryWorld, map} from './map.js';
import {answerClicks} from './nearest.js';
import {element, withText} from './panel.js';
import {request} from './requests.js';

// In pixels. It keeps the outermost points clear of the map's controls.
const PADDING = [50, 50];

const {places, bounds, notes} = await request('summary.json', 'the summary');
element('count').textContent = `${places.toLocaleString('en')} ${places === 1 ? 'point' : 'points'}`;
element('notes').replaceChildren(...notes.map(note => withText('p', note)));
if (bounds) map.fitBounds(bounds, {maxZoom: 15, padding: PADDING}); else map.fitWorld();
showLayers(places);
answerClicks();

const rings = await request('borders.json', 'the borders');
drawInEveryWorld(shift => L.polyline(rings.map(ring => ring.map(([lat, lon]) => [lat, lon + shift])),
                                     {color: '#9fb0c8', weight: 0.6, opacity: 0.6, interactive: false}));
