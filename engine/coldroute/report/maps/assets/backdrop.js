// Draws a Backdrop (see backdrop.py) below the tiles, so that it shows wherever they do not load.
(() => {
  const TOWN_GAP_PX = 22;
  const LETTER_PX = 6.4;
  const HEIGHTS_PX = [0, -17, 17, -28, 28];
  const LINES = {
    rivers: { colour: "river", weight: 1.6 },
    minor_roads: { colour: "minor", weight: 1.2 },
    major_roads: { colour: "major", weight: 2.2 },
    borders: { colour: "border", weight: 1.4, dashArray: "6 3 1 3" },
  };

  function townLabel(town) {
    const name = document.createElement("span");
    name.textContent = town.name;
    const icon = L.divIcon({ html: name, className: "town", iconSize: [0, 0] });
    return L.marker(town.point, { icon, pane: "towns", interactive: false, keyboard: false });
  }

  // The largest towns come first, and a name shows only where it keeps clear of theirs. It stands
  // at the height where the fewest places would hide it.
  function nameWhatFits(map, towns, labels, places) {
    const taken = [];
    const marks = places.map((place) => map.project(place.point));
    towns.forEach((town, n) => {
      const at = map.project(town.point);
      const half = L.point((town.name.length * LETTER_PX) / 2 + TOWN_GAP_PX, TOWN_GAP_PX);
      const box = L.bounds(at.subtract(half), at.add(half));
      const fits = !taken.some((other) => other.overlaps(box));
      const label = labels[n].getElement();
      label.style.display = fits ? "" : "none";
      if (!fits) return;
      taken.push(box);
      const beside = marks.filter((mark) => Math.abs(mark.x - at.x) < half.x - TOWN_GAP_PX / 2);
      const hidden = HEIGHTS_PX.map((y) => beside.filter((m) => Math.abs(m.y - at.y - y) < 15).length);
      label.firstChild.style.top = `${HEIGHTS_PX[hidden.indexOf(Math.min(...hidden))]}px`;
    });
  }

  function drawGround(map, backdrop, colours) {
    if (!map.getPane("ground")) {
      map.createPane("ground").style.zIndex = 150;
      map.createPane("towns").style.zIndex = 160;
    }
    const renderer = (map.groundRenderer ??= L.canvas({ pane: "ground", padding: 0.5 }));
    const shared = { renderer, interactive: false };
    const filled = (colour) => ({ ...shared, stroke: false, fillColor: colour, fillOpacity: 1 });
    const labels = backdrop.towns.map(townLabel);
    const layers = L.layerGroup([
      L.polygon(backdrop.water[0], filled(colours.land)),
      ...backdrop.towns.map(({ point, radius_km }) =>
        L.circle(point, { ...filled(colours.built), radius: radius_km * 1000 }),
      ),
      L.polygon(backdrop.water, filled(colours.water)),
      ...Object.entries(LINES).map(([name, { colour, ...look }]) =>
        L.polyline(backdrop[name], { ...shared, ...look, color: colours[colour] }),
      ),
      ...labels,
    ], { attribution: backdrop.credit }).addTo(map);
    return { layers, labels };
  }

  // The ground stays from one plan to the next, since it takes as long to draw as the routes.
  window.drawBackdrop = (map, group, { backdrop, places }, colours) => {
    const look = JSON.stringify([backdrop, colours]);
    if (map.ground?.look !== look) {
      map.ground?.layers.remove();
      map.ground = backdrop && { look, ...drawGround(map, backdrop, colours) };
    }
    if (!backdrop) return;
    const rename = () => nameWhatFits(map, backdrop.towns, map.ground.labels, places);
    map.on("zoomend", rename);
    rename();
    group.once("remove", () => map.off("zoomend", rename));
  };
})();
