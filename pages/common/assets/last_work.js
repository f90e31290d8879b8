// Remembers the key of the work that this browser had open last, and offers it to a fresh tab.
const ITEM = "coldroute-last-work";

export default function ({ data, parentElement }) {
  const link = parentElement.querySelector(".last-work");
  let last = null;
  try {
    if (data.key) localStorage.setItem(ITEM, data.key);
    else if (data.expired) localStorage.removeItem(ITEM);
    else last = localStorage.getItem(ITEM);
  } catch {} // the browser may forbid storage
  link.hidden = !last;
  link.href = `?${new URLSearchParams({ [data.parameter]: last ?? "" })}`;
}
