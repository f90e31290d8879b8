// Draws a MapContent (see features.py) with Leaflet. Text only ever goes in through textContent.
(() => {
  const NUMBER_ROOM_PX = 19;
  const ARROW_EVERY_PX = 110;
  const MOST_ARROWS_PER_LINE = 200;
  const MOST_TRUCK_BUTTONS = 24;
  const KEYS = {
    depot: "Depot",
    customer: "Customer",
    stop: "Stop, in order",
    late: "Late",
    unserved: "Not served",
    charge: "Charging stop",
    reload: "Reload",
    break: "Break",
    station: "Charger",
    house: "At the house",
    street: "On the street",
    guess: "A guess",
  };
  const STACKING = {
    station: -2000, late: 1000, break: 2000, unserved: 3000, reload: 3500, depot: 4000, charge: 5000,
    guess: 3000, chosen: -1000,
  };

  function element(tag, className, text = "") {
    return Object.assign(document.createElement(tag), { className, textContent: text });
  }

  function hoverCard(lines) {
    const card = element("div", "hover");
    card.append(...lines.map((line, n) => element(n ? "div" : "strong", "", line)));
    return card;
  }

  function symbol(kind, label = "", colour = "") {
    const mark = element("span", `mark ${kind}`, label);
    if (colour) mark.style.setProperty("--truck", colour);
    return mark;
  }

  function drawLine(group, line) {
    const style = { color: line.colour, dashArray: line.electric ? "7 6" : null, lineCap: "butt" };
    const path = L.polyline(line.points, { ...style, className: "route", interactive: false });
    const arrows = L.polyline([], { color: line.colour, weight: 2, interactive: false });
    // A thin dashed line is hard to point at, so a wide invisible one takes the pointer.
    const target = L.polyline(line.points, { opacity: 0, weight: 12, bubblingMouseEvents: false });
    target.bindTooltip(() => hoverCard(line.hover), { sticky: true });
    [path, arrows, target].forEach((layer) => group.addLayer(layer));
    return { ...line, path, arrows, target };
  }

  function drawPlaces(group, content) {
    const atPoint = new Map();
    return content.places.map((place) => {
      const mark = symbol(place.kind, place.label, content.lines[place.truck]?.colour);
      const icon = L.divIcon({ html: mark, className: "place", iconSize: [0, 0] });
      const zIndexOffset = STACKING[place.kind] ?? 0;
      const marker = L.marker(place.point, { icon, keyboard: false, zIndexOffset });
      // Markers at one address hide each other, so each tells of them all.
      const key = String(place.point);
      if (!atPoint.has(key)) atPoint.set(key, []);
      const here = atPoint.get(key);
      here.push(place.hover);
      marker.bindTooltip(() => {
        const cards = element("div", "");
        cards.append(...here.slice(0, 4).map(hoverCard));
        if (here.length > 4) cards.append(`and ${here.length - 4} more here`);
        return cards;
      });
      group.addLayer(marker);
      return { ...place, mark };
    });
  }

  // Chevrons at even steps along a line, the same size at every zoom.
  function chevrons(map, points) {
    const pixels = points.map((point) => map.project(point));
    const lengths = pixels.slice(1).map((end, n) => end.distanceTo(pixels[n]));
    const total = lengths.reduce((sum, length) => sum + length, 0);
    const step = Math.max(Math.min(ARROW_EVERY_PX, total / 2), total / MOST_ARROWS_PER_LINE, 20);
    const found = [];
    let ahead = step / 2;
    lengths.forEach((length, n) => {
      for (; ahead < length; ahead += step) {
        const along = pixels[n + 1].subtract(pixels[n]).divideBy(length);
        const tip = pixels[n].add(along.multiplyBy(ahead));
        const back = tip.subtract(along.multiplyBy(7));
        const side = L.point(-along.y, along.x).multiplyBy(4.5);
        found.push([back.add(side), tip, back.subtract(side)].map((p) => map.unproject(p)));
      }
      ahead -= length;
    });
    return found;
  }

  // A stop shows its number where there is room, and is a dot until the user zooms in.
  function numberWhatFits(map, places, chosen) {
    const taken = new Map();
    const ofKind = (kind) => places.filter((place) => place.kind === kind);
    for (const place of [...ofKind("late"), ...ofKind("stop")]) {
      const at = map.project(place.point);
      const [column, row] = [at.x, at.y].map((px) => Math.floor(px / NUMBER_ROOM_PX));
      const near = [-1, 0, 1].flatMap((x) =>
        [-1, 0, 1].flatMap((y) => taken.get(`${column + x} ${row + y}`) ?? []),
      );
      const room = NUMBER_ROOM_PX * (chosen === null && places.length > 300 ? 1.4 : 1);
      const wanted = chosen === null || place.truck === chosen;
      const fits = wanted && near.every((other) => other.distanceTo(at) >= room);
      if (fits) taken.set(`${column} ${row}`, [at, ...(taken.get(`${column} ${row}`) ?? [])]);
      place.mark.classList.toggle("dot", !fits);
      place.mark.parentElement.classList.toggle("numbered", fits);
    }
  }

  function legend(content, choose) {
    const keys = element("div", "keys");
    const addKey = (mark, name) => keys.appendChild(element("span", "key")).append(mark, name);
    if (content.lines.some((line) => !line.electric)) addKey(element("i", "diesel"), "Diesel");
    if (content.lines.some((line) => line.electric)) addKey(element("i", "electric"), "Electric");
    const shown = new Set(content.places.map((place) => place.kind));
    for (const [kind, name] of Object.entries(KEYS)) {
      if (shown.has(kind)) addKey(symbol(kind, ["stop", "late"].includes(kind) ? "1" : ""), name);
    }
    if (shown.has("reload")) addKey(symbol("stop", "2.1"), "Trip 2, stop 1");
    const trucks = element("div", "keys trucks", content.lines.length ? "Trucks" : "");
    trucks.classList.toggle("many", content.lines.length > MOST_TRUCK_BUTTONS);
    const buttons = content.lines.map((line, truck) => {
      const button = element("button", line.electric ? "electric" : "diesel", line.label);
      button.style.setProperty("--truck", line.colour);
      button.title = line.hover.join("\n");
      button.setAttribute("aria-label", `Highlight ${line.hover[0]}`);
      button.onclick = () => choose(truck);
      return trucks.appendChild(button);
    });
    const box = element("div", "legend");
    box.append(trucks, keys, element("div", "note", content.note));
    L.DomEvent.disableClickPropagation(box).disableScrollPropagation(box);
    return { box, buttons };
  }

  // Once for each map. It refits as its box settles, until the user has moved it.
  function prepare(map) {
    const view = { moved: false, bounds: null };
    const frame = map.getContainer();
    view.fit = () => {
      const legendPx = frame.querySelector(".legend")?.offsetHeight ?? 0;
      frame.style.setProperty("--legend-height", `${legendPx}px`);
      map.invalidateSize({ pan: false });
      if (view.moved || !frame.clientWidth || !frame.clientHeight) return;
      const margins = { paddingTopLeft: [44, 20], paddingBottomRight: [20, legendPx + 22] };
      map.fitBounds(view.bounds, { ...margins, maxZoom: 16, animate: false });
    };
    view.sizes = new ResizeObserver(view.fit);
    view.sizes.observe(frame);
    frame.addEventListener("pointerdown", (event) => {
      view.moved ||= !event.target.closest(".legend");
    }, true);
    // Leaflet keeps a hover card inside the map from left to right only.
    map.on("tooltipopen", ({ tooltip }) => {
      const card = tooltip.getElement();
      card.style.marginTop = 0;
      const { top, bottom } = card.getBoundingClientRect();
      card.style.marginTop = `${Math.max(4 - top, Math.min(0, innerHeight - 4 - bottom))}px`;
    });
    map.on("keydown", () => (view.moved = true));
    map.on("focus click", () => map.scrollWheelZoom.enable());
    map.on("mouseout", () => map.scrollWheelZoom.disable());
    map.attributionControl.setPrefix(false);
    if (map.options.crs !== L.CRS.Simple) L.control.scale({ imperial: false }).addTo(map);
    return view;
  }

  function show(map, group, { content, colours, dark }) {
    const frame = map.getContainer();
    frame.classList.toggle("dark", dark);
    frame.classList.toggle("crowded", content.places.length > 300);
    for (const name in colours) frame.style.setProperty(`--${name}`, colours[name]);

    const view = (map.coldrouteView ??= prepare(map));
    if (String(view.bounds) !== String(content.bounds)) view.moved = false;
    view.bounds = content.bounds;
    const { box, buttons } = legend(content, toggle);
    view.sizes.observe(frame.appendChild(box));
    view.fit();

    drawBackdrop(map, group, content, colours);
    const lines = content.lines.map((line) => drawLine(group, line));
    const places = drawPlaces(group, content);
    let chosen = content.highlight;

    function restyle() {
      const faded = (truck) => chosen !== null && truck !== null && truck !== chosen;
      const weight = lines.length > MOST_TRUCK_BUTTONS ? 1.4 : 2.6;
      lines.forEach((line, truck) => {
        const opacity = faded(truck) ? 0.18 : 0.95;
        line.path.setStyle({ opacity, weight: truck === chosen ? 4 : weight });
        line.arrows.setLatLngs(faded(truck) ? [] : chevrons(map, line.points));
        buttons[truck].setAttribute("aria-pressed", truck === chosen);
      });
      places.forEach((place) => place.mark.classList.toggle("faded", faded(place.truck)));
      numberWhatFits(map, places, chosen);
    }
    function toggle(truck) {
      chosen = truck === chosen ? null : truck;
      restyle();
    }

    lines.forEach((line, truck) => line.target.on("click", () => toggle(truck)));
    map.on("zoomend", restyle);
    restyle();
    group.once("remove", () => {
      map.off("zoomend", restyle);
      view.sizes.unobserve(box);
      box.remove();
      group.clearLayers();
    });
  }

  window.drawContent = (group, payload) => {
    const bytes = Uint8Array.from(atob(payload), (letter) => letter.charCodeAt(0));
    const drawing = JSON.parse(new TextDecoder().decode(bytes));
    group.once("add", () => show(group._map, group, drawing));
  };
})();
