// A Plotly chart that reports which plan was clicked and keeps its camera between redraws.
// Streamlit's own chart does neither in 3D.
const CLICK_SLOP_PX = 5;
const STEPS = { ArrowRight: 1, ArrowUp: 1, ArrowLeft: -1, ArrowDown: -1 };

// Plotly throws if a chart is purged while it is still being drawn or resized.
function inTurn(plot, work) {
  return (plot.turn = (plot.turn ?? Promise.resolve()).then(work, work));
}

function liveCamera(plot) {
  return plot._fullLayout?.scene?._scene?.getCamera();
}

// `plotly_click` misses most clicks in 3D, so a click is a press and release over a hovered point.
function listen(plot) {
  let hovered = null;
  let pressed = null;
  const hover = (plan) => {
    hovered = plan ?? null;
    plot.dataset.hovered = hovered ?? "";
  };
  plot.on("plotly_hover", (event) => hover(event.points[0].customdata));
  plot.on("plotly_relayout", (change) => (plot.turned ||= "scene.camera" in change && plot.matches(":hover")));
  plot.on("plotly_unhover", () => hover(null));
  plot.on("plotly_click", (event) => liveCamera(plot) || plot.choose(event.points[0].customdata));
  plot.addEventListener("pointerdown", (event) => {
    pressed = event.button === 0 && !event.target.closest(".modebar") ? event : null;
  }, true);
  plot.addEventListener("pointerup", (event) => {
    const moved = pressed ? Math.hypot(event.x - pressed.x, event.y - pressed.y) : Infinity;
    if (moved < CLICK_SLOP_PX && liveCamera(plot)) plot.choose(hovered);
    else if (pressed) plot.turned = true;
    pressed = null;
    if (plot.waiting) setTimeout(plot.waiting);
  }, true);
  plot.addEventListener("pointerleave", () => {
    plot.turned ||= pressed !== null;
    pressed = null;
    plot.waiting?.();
  });
  plot.held = () => pressed !== null;
}

export default function ({ data, parentElement, setTriggerValue }) {
  const plot = parentElement.querySelector(".front-plot");
  const wanted = (plot.wanted = data);
  plot.style.height = `var(--front-height, ${data.height}px)`;
  plot.setAttribute("aria-label", data.description);
  plot.choose = (plan) => Number.isInteger(plan) && setTriggerValue("plan", plan);
  plot.onkeydown = (event) => {
    if (!(event.key in STEPS)) return;
    event.preventDefault();
    plot.choose(data.order[data.order.indexOf(data.selected) + STEPS[event.key]]);
  };

  async function draw(Plotly) {
    if (plot.wanted !== wanted) return; // a newer one is waiting its turn
    // A redraw in the middle of a drag would snatch the chart from the user's hand.
    plot.waiting = plot.held?.() ? () => inTurn(plot, () => draw(Plotly)) : null;
    if (plot.waiting || !plot.isConnected) return;
    const box = { width: plot.clientWidth, height: plot.clientHeight };
    const drawing = `${typeRatio()} ${box.width} ${box.height} ${data.figure}`;
    if (plot.drawing !== drawing) {
      plot.camera = (plot.turned && liveCamera(plot)) || plot.camera;
      const figure = fitted(JSON.parse(data.figure), box, plot.camera);
      const zoom = figure.layout.scene ? {} : { uirevision: data.revision };
      // Plotly's own ratio of 2 paints four pixels for each one that a projector has.
      const config = { ...data.config, plotGlPixelRatio: Math.min(2, Math.max(1, devicePixelRatio)) };
      await Plotly.react(plot, figure.data, { ...figure.layout, ...zoom, autosize: true }, config);
      plot.drawing = drawing;
    }
    plot.redraw = () => draw(Plotly);
    if (!plot.sizes) {
      listen(plot);
      const resize = async () => {
        if (!plot.sizes || !plot.clientWidth) return;
        const { width, height } = plot._fullLayout;
        if (Math.abs(width - plot.clientWidth) + Math.abs(height - plot.clientHeight) < 3) return;
        await Plotly.Plots.resize(plot);
        await plot.redraw();
      };
      plot.sizes = new ResizeObserver(() => inTurn(plot, resize));
      plot.sizes.observe(plot);
    }
    plot.dataset.selected = data.selected ?? "";
    plot.dataset.revision = data.revision;
  }

  function release(Plotly) {
    plot.sizes?.disconnect();
    plot.sizes = plot.drawing = null;
    Plotly.purge(plot); // browsers allow only a few WebGL contexts at once
  }

  const loading = loadPlotly(data.plotly);
  inTurn(plot, () => loading.then(draw, (error) => (plot.textContent = error.message)));
  return () => inTurn(plot, () => loading.then(release, () => {}));
}
