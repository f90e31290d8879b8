// The browser's part in keeping a tab's work.
const ITEM = "coldroute-last-work";
const CONNECTION = "data-test-connection-state";

// A fresh tab is offered the work that this browser had open last.
function offerLastWork(link, data) {
  let last = null;
  try {
    if (data.key) localStorage.setItem(ITEM, data.key);
    else if (data.expired) localStorage.removeItem(ITEM);
    else last = localStorage.getItem(ITEM);
  } catch {} // the browser may forbid storage
  link.hidden = !last;
  link.href = `?${new URLSearchParams({ [data.parameter]: last ?? "" })}`;
}

// After a sleep or a restart the server has never drawn this page, and would ignore the first click.
function redrawOnReconnect(redraw) {
  const app = document.querySelector(`[${CONNECTION}]`);
  window.coldrouteWatcher?.disconnect();
  window.coldrouteWatcher = new MutationObserver(() => app.getAttribute(CONNECTION) === "CONNECTED" && redraw());
  if (app) window.coldrouteWatcher.observe(app, { attributeFilter: [CONNECTION] });
}

export default function ({ data, parentElement, setTriggerValue }) {
  offerLastWork(parentElement.querySelector(".last-work"), data);
  redrawOnReconnect(() => setTriggerValue("reconnected", true));
}
