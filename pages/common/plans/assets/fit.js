// Fitting a figure to its box and to the page's type size. `front.js` follows this in one script.
const PLAIN_REM_PX = 15;
const SIZES = new Set(["size", "width", "ax", "ay", "standoff", "arrowwidth", "borderpad"]);
const FIELD_OF_VIEW = Math.PI / 4; // Plotly's
const LABEL_DIRECTIONS = 12;

const typeRatio = () => parseFloat(getComputedStyle(document.documentElement).fontSize) / PLAIN_REM_PX;

// `camera` is the user's own, once they have turned the chart.
function fitted(plain, box, camera) {
  const ratio = typeRatio();
  const figure = enlarged(plain, ratio);
  const { layout } = figure;
  if (layout.scene) {
    layout.scene.camera = camera ?? drawnBack(layout.scene.camera, box, ratio);
    // Ticks in 3D are drawn larger than their size, and would run into the axes' titles.
    for (const axis of Object.values(layout.template.layout.scene)) axis.tickfont.size /= ratio ** 0.6;
  }
  const pixelOf = (label) => (layout.scene ? projected(label, layout.scene, box) : placed(label, layout, box));
  const titles = layout.scene ? [uprightTitle(layout.scene, box, ratio)] : [];
  spread((layout.scene ?? layout).annotations ?? [], pixelOf, titles, box, ratio);
  return figure;
}

// Plotly sizes in pixels. On a projector the page's rem grows, and every size grows with it.
function enlarged(part, ratio) {
  if (Array.isArray(part)) return typeof part[0] === "object" ? part.map((each) => enlarged(each, ratio)) : part;
  if (part === null || typeof part !== "object") return part;
  return Object.fromEntries(Object.entries(part).map(([name, value]) => [
    name, SIZES.has(name) && typeof value === "number" ? value * ratio : enlarged(value, ratio),
  ]));
}

// Far enough back that the axes' titles, which keep their size, fit the box.
function drawnBack(camera, { width, height }, ratio) {
  const room = Math.min((height - 62 * ratio) / height, (width - 120 * ratio) / (0.95 * height));
  const back = Math.max(1, 0.87 / Math.max(0.4, room));
  const { x, y, z } = camera.eye;
  return { ...camera, eye: { x: x * back, y: y * back, z: z * back } };
}

function shareOf(label, axes, name) {
  const [low, high] = axes[`${name}axis`].range;
  return (label[name] - low) / (high - low);
}

function placed(label, layout, { width, height }) {
  return [width * shareOf(label, layout, "x"), height * (1 - shareOf(label, layout, "y"))];
}

function projected(label, scene, { width, height }) {
  const vector = (of) => ["x", "y", "z"].map(of);
  const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
  const cross = (a, b) => [0, 1, 2].map((k) => a[(k + 1) % 3] * b[(k + 2) % 3] - a[(k + 2) % 3] * b[(k + 1) % 3]);
  const unit = (a) => a.map((part) => part / Math.hypot(...a));
  const { eye, center } = scene.camera;
  const ahead = unit(vector((k) => center[k] - eye[k]));
  const right = unit(cross(ahead, [0, 0, 1]));
  const point = vector((k) => (shareOf(label, scene, k) - 0.5) * scene.aspectratio[k] - eye[k]);
  const scale = height / 2 / Math.tan(FIELD_OF_VIEW / 2) / dot(point, ahead);
  return [width / 2 + scale * dot(point, right), height / 2 - scale * dot(point, cross(right, ahead))];
}

// Where the upright axis has its figures and its title: just left of the leftmost edge.
function uprightTitle(scene, box, ratio) {
  const [low, high] = scene.zaxis.range;
  const edges = scene.xaxis.range.flatMap((x) => scene.yaxis.range.map((y) => projected({ x, y, z: (low + high) / 2 }, scene, box)));
  const [x, y] = edges.reduce((one, other) => (other[0] < one[0] ? other : one));
  return { x: x - 40 * ratio, y, w: 50 * ratio, h: 170 * ratio };
}

// Each label takes the place near its own offset that hides least of the marks, titles and other labels.
function spread(labels, pixelOf, titles, box, ratio) {
  const points = labels.map(pixelOf);
  const taken = points.map(([x, y]) => ({ x, y, w: 26 * ratio, h: 26 * ratio })).concat(titles);
  const inside = { x: box.width / 2, y: box.height / 2, w: box.width, h: box.height };
  const span = (a, b, at, size) => Math.max(0, Math.min(a[at] + a[size] / 2, b[at] + b[size] / 2) - Math.max(a[at] - a[size] / 2, b[at] - b[size] / 2));
  const overlap = (a, b) => span(a, b, "x", "w") * span(a, b, "y", "h");
  labels.forEach((label, n) => {
    const lines = label.text.split("<br>");
    const w = label.font.size * (0.5 * Math.max(...lines.map((line) => line.length)) + 1.2);
    const h = label.font.size * (1.3 * lines.length + 1);
    const offsets = [[label.ax, label.ay]];
    for (const reach of [22 * ratio, 52 * ratio]) {
      for (let k = 0; k < LABEL_DIRECTIONS; k++) {
        const angle = (2 * Math.PI * k) / LABEL_DIRECTIONS;
        offsets.push([(reach + w / 2) * Math.cos(angle), (reach + h / 2) * Math.sin(angle)]);
      }
    }
    const places = offsets.map(([ax, ay]) => {
      const place = { x: points[n][0] + ax, y: points[n][1] + ay, w, h, ax, ay };
      const hidden = taken.reduce((sum, other) => sum + overlap(place, other), w * h - overlap(place, inside));
      return { ...place, badness: hidden + Math.hypot(ax - label.ax, ay - label.ay) / 2 + Math.hypot(ax, ay) };
    });
    const best = places.reduce((one, other) => (other.badness < one.badness ? other : one));
    taken.push(best);
    [label.ax, label.ay] = [best.ax, best.ay];
  });
}
