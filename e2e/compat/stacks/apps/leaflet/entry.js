import 'leaflet/dist/leaflet.css';
import L from 'leaflet';

export function renderApp(element) {
  element.innerHTML = '<div data-testid="app" style="width: 400px; height: 300px"></div>';
  const map = L.map(element.firstChild, { zoomAnimation: false }).setView([60, 5], 3);
  L.circleMarker([60, 5]).addTo(map).bindPopup('A fictional quay');
  map.on('zoomend', () => (element.firstChild.dataset.zoom = map.getZoom()));
  return () => map.remove();
}
