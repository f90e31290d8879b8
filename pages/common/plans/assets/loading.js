// Fetches Plotly once for the whole tab.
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
