// A button may close its popover between the two clicks of a double click. The second must not
// press whatever lay underneath.
if (!window.coldrouteGuardsClicks) {
  window.coldrouteGuardsClicks = true;
  const DOUBLE_CLICK_MS = 500;
  const SAME_SPOT_PX = 5;
  let first = null; // the last click, if it was in a popover

  const guard = (event) => {
    if (!event.isTrusted) return;
    if (event.target.closest?.('[data-testid="stPopoverBody"]')) {
      if (event.type === "click") first = event;
    } else if (first && isSecond(event)) {
      event.preventDefault();
      event.stopImmediatePropagation();
    } else if (event.type === "click") {
      first = null;
    }
  };

  // Pointer events carry no count of clicks, so time decides for them.
  const isSecond = (event) =>
    Math.hypot(event.clientX - first.clientX, event.clientY - first.clientY) <= SAME_SPOT_PX &&
    (event.detail > 1 || event.timeStamp - first.timeStamp < DOUBLE_CLICK_MS);

  for (const type of ["pointerdown", "mousedown", "pointerup", "mouseup", "click"]) {
    window.addEventListener(type, guard, { capture: true });
  }
}
