import { button, html } from "../dom.js";
import type { Size } from "./layout.js";

export interface Viewport {
  readonly element: HTMLElement;
  readonly controls: HTMLElement;
  /** Shows the whole of a canvas of this size, and keeps doing so until the reader moves it. */
  fit(size: Size): void;
}

const margin = 24;
const zoomStep = 1.3;
const panStep = 60;
/** A pointer that moves less than this is clicking. */
const dragThreshold = 4;

function onDrag(element: HTMLElement, move: (x: number, y: number) => void): void {
  let last: PointerEvent | undefined;
  element.addEventListener("pointerdown", (event) => (last = event.button === 0 ? event : undefined));
  element.addEventListener("dragstart", (event) => event.preventDefault());
  element.addEventListener("pointermove", (event) => {
    if (event.buttons === 0) last = undefined;
    if (!last) return;
    const [x, y] = [event.clientX - last.clientX, event.clientY - last.clientY];
    if (!element.hasPointerCapture(event.pointerId) && Math.hypot(x, y) < dragThreshold) return;
    // The capture also keeps the end of a drag from clicking what it began on.
    element.setPointerCapture(event.pointerId);
    last = event;
    move(x, y);
  });
}

/** A window on the canvas that pans and zooms. In a page that scrolls, the wheel zooms only with Ctrl. */
export function viewport(canvas: HTMLElement, { fillsPage }: { fillsPage: boolean }): Viewport {
  const element = html("div", {
    class: "viewport",
    tabindex: 0,
    role: "group",
    "aria-label": "Diagram. The arrow keys pan, plus and minus zoom, and 0 shows all of it.",
  });
  let content: Size = { width: 1, height: 1 };
  let view = { x: 0, y: 0, scale: 1 };
  let isFitted = true;

  function show(next: typeof view): void {
    view = next;
    isFitted = false;
    canvas.style.transform = `translate(${view.x}px, ${view.y}px) scale(${view.scale})`;
  }

  function fit(): void {
    const { clientWidth: width, clientHeight: height } = element;
    const scale = Math.min(
      fillsPage ? 1.25 : 1,
      (width - 2 * margin) / content.width,
      (height - 2 * margin) / content.height,
    );
    const centred = (room: number, length: number): number => Math.round((room - length * scale) / 2);
    show({ x: centred(width, content.width), y: centred(height, content.height), scale });
    isFitted = true;
  }

  function pan(x: number, y: number): void {
    show({ ...view, x: view.x + x, y: view.y + y });
  }

  function zoom(factor: number, x = element.clientWidth / 2, y = element.clientHeight / 2): void {
    const scale = Math.min(2.5, Math.max(0.05, view.scale * factor));
    const change = scale / view.scale;
    show({ x: x - (x - view.x) * change, y: y - (y - view.y) * change, scale });
  }

  function reveal(target: Element): void {
    const [inner, outer] = [target.getBoundingClientRect(), element.getBoundingClientRect()];
    const shift = (before: number, after: number): number =>
      before < 0 ? margin - before : after < 0 ? after - margin : 0;
    const x = shift(inner.left - outer.left, outer.right - inner.right);
    const y = shift(inner.top - outer.top, outer.bottom - inner.bottom);
    if (x !== 0 || y !== 0) pan(x, y);
  }

  const zoomIn = (): void => zoom(zoomStep);
  const zoomOut = (): void => zoom(1 / zoomStep);
  const keys: Partial<Record<string, () => void>> = {
    ArrowLeft: () => pan(panStep, 0),
    ArrowRight: () => pan(-panStep, 0),
    ArrowUp: () => pan(0, panStep),
    ArrowDown: () => pan(0, -panStep),
    "+": zoomIn,
    "=": zoomIn,
    "-": zoomOut,
    "0": fit,
  };
  element.addEventListener("keydown", (event) => {
    const action = keys[event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  });
  element.addEventListener("wheel", (event) => {
    if (!fillsPage && !event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    const { left, top } = element.getBoundingClientRect();
    zoom(Math.exp(-event.deltaY / 400), event.clientX - left, event.clientY - top);
  });
  canvas.addEventListener("focusin", ({ target }) => {
    if (target instanceof Element && target.matches(":focus-visible")) reveal(target);
  });
  onDrag(element, pan);
  new ResizeObserver(() => isFitted && fit()).observe(element);

  const controls = html(
    "div",
    { class: "zoom" },
    button("−", { "aria-label": "Zoom out" }, zoomOut),
    button("+", { "aria-label": "Zoom in" }, zoomIn),
    button("Fit", {}, fit),
  );
  element.append(canvas);
  return {
    element,
    controls,
    fit(size) {
      content = size;
      const scale = Math.min(1, (element.clientWidth - 2 * margin) / size.width);
      element.style.setProperty("--content-height", `${Math.ceil(size.height * scale) + 2 * margin}px`);
      fit();
    },
  };
}
