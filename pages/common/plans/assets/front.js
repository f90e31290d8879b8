// A Plotly chart that reports which plan was clicked and keeps its camera between redraws.
// Streamlit's own chart does neither in 3D.
const CLICK_SLOP_PX = 5;
const STEPS = { ArrowRight: 1, ArrowUp: 1, ArrowLeft: -1, ArrowDown: -1 };

function loadPlotly(address) {
  return (window.coldroutePlotly ??= new Promise((resolve, reject) => {
    // Streamlit bundles its own copy under the same global name.
    const bundled = window.Plotly;
    const script = document.createElement("script");
    script.src = address;
    script.onload = () => {
      resolve(window.Plotly);
      if (bundled) window.Plotly = bundled;
    };
    script.onerror = () => {
      window.coldroutePlotly = null;
      reject(new Error("The chart did not load. Reload the page."));
    };
    document.head.append(script);
  }));
}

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
    plot.classList.toggle("over-plan", hovered !== null);
  };
  plot.on("plotly_hover", (event) => hover(event.points[0].customdata));
  plot.on("plotly_unhover", () => hover(null));
  plot.on("plotly_click", (event) => liveCamera(plot) || plot.choose(event.points[0].customdata));
  plot.addEventListener("pointerdown", (event) => {
    pressed = event.button === 0 && !event.target.closest(".modebar") ? event : null;
  }, true);
  plot.addEventListener("pointerup", (event) => {
    const moved = pressed ? Math.hypot(event.x - pressed.x, event.y - pressed.y) : Infinity;
    if (moved < CLICK_SLOP_PX && liveCamera(plot)) plot.choose(hovered);
    pressed = null;
    if (plot.waiting) setTimeout(plot.waiting);
  }, true);
  plot.addEventListener("pointerleave", () => {
    pressed = null;
    plot.waiting?.();
  });
  plot.held = () => pressed !== null;
}

export default function ({ data, parentElement, setTriggerValue }) {
  const plot = parentElement.querySelector(".front-plot");
  const figure = (plot.figure = JSON.parse(data.figure));
  plot.style.height = `var(--front-height, ${data.height}px)`;
  plot.setAttribute("aria-label", data.description);
  plot.choose = (plan) => Number.isInteger(plan) && setTriggerValue("plan", plan);
  plot.onkeydown = (event) => {
    if (!(event.key in STEPS)) return;
    event.preventDefault();
    plot.choose(data.order[data.order.indexOf(data.selected) + STEPS[event.key]]);
  };

  async function draw(Plotly) {
    if (plot.figure !== figure) return; // a newer one is waiting its turn
    // A redraw in the middle of a drag would snatch the chart from the user's hand.
    plot.waiting = plot.held?.() ? () => inTurn(plot, () => draw(Plotly)) : null;
    if (plot.waiting || !plot.isConnected) return;
    const layout = { ...figure.layout, autosize: true, uirevision: data.revision };
    plot.camera = liveCamera(plot) ?? plot.camera;
    if (layout.scene && plot.camera) layout.scene.camera = plot.camera;
    await Plotly.react(plot, figure.data, layout, data.config);
    if (!plot.sizes) {
      listen(plot);
      const resize = () => plot.sizes && plot.clientWidth && Plotly.Plots.resize(plot);
      plot.sizes = new ResizeObserver(() => inTurn(plot, resize));
      plot.sizes.observe(plot);
    }
    plot.dataset.selected = data.selected ?? "";
  }

  function release(Plotly) {
    plot.sizes?.disconnect();
    plot.sizes = null;
    Plotly.purge(plot); // browsers allow only a few WebGL contexts at once
  }

  const loading = loadPlotly(data.plotly);
  inTurn(plot, () => loading.then(draw, (error) => (plot.textContent = error.message)));
  return () => inTurn(plot, () => loading.then(release, () => {}));
}
