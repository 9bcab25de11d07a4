import { select } from "d3-selection";
import { zoom, type D3ZoomEvent, zoomIdentity, zoomTransform } from "d3-zoom";

const ZOOM_STEP = 1.25;
const PAN_STEP = 60;

/** A picture opens no smaller than can be read, and no larger than the editor's own text. */
const READABLE = { least: 0.7, most: 1.15 };

/** How near the edge of the viewport a box may be and still count as in sight. */
const EDGE = 16;

/** Pans and zooms `canvas` in `viewport`. The wheel scrolls, as in the editor; with Ctrl, or as a pinch, it zooms. */
export class Camera {
  private readonly behaviour = zoom<HTMLElement, unknown>()
    .scaleExtent([0.02, 4])
    .clickDistance(4)
    .wheelDelta(({ deltaY }: WheelEvent) => -Math.max(-30, Math.min(30, deltaY)) * 0.01)
    .filter((event: MouseEvent) => (event.type === "wheel" ? event.ctrlKey || event.metaKey : !event.button));
  private readonly selection;
  /** Until the reader moves it, the picture is fitted anew whenever the panel changes size. */
  private isUntouched = true;

  constructor(
    private readonly viewport: HTMLElement,
    private readonly canvas: HTMLElement,
  ) {
    this.behaviour.on("zoom", ({ transform: { x, y, k } }: D3ZoomEvent<HTMLElement, unknown>) => {
      canvas.style.transform = `translate(${x}px, ${y}px) scale(${k})`;
      this.isUntouched = false;
    });
    this.selection = select(viewport).call(this.behaviour).on("dblclick.zoom", null);
    viewport.addEventListener("wheel", (event) => this.onWheel(event), { passive: true });
    viewport.addEventListener("keydown", (event) => this.onKey(event));
    new ResizeObserver(() => this.isUntouched && this.open()).observe(viewport);
  }

  /** For a new picture: all of it if that can be read, and otherwise its top, or its current box. */
  open(): void {
    if (this.canvas.offsetWidth === 0) return;
    const whole = this.scaleOfWhole();
    const wide = this.viewport.clientWidth / this.canvas.offsetWidth;
    this.centre(Math.max(READABLE.least, Math.min(whole >= READABLE.least ? whole : Math.min(wide, 1), READABLE.most)));
    this.reveal(this.canvas.querySelector(".current") ?? this.canvas.querySelector(".box"));
    this.isUntouched = true;
  }

  /** For a changed picture of the same function. */
  follow(): void {
    this.reveal(this.canvas.querySelector(".current"));
  }

  fit(): void {
    this.centre(Math.min(this.scaleOfWhole(), READABLE.most));
  }

  zoomBy(steps: number): void {
    this.behaviour.scaleBy(this.selection, ZOOM_STEP ** steps);
  }

  /** Brings `element` to the middle, along each axis on which it is out of sight. If it is too large, its start shows. */
  reveal(element: Element | null): void {
    if (!element) return;
    const [box, port] = [element.getBoundingClientRect(), this.viewport.getBoundingClientRect()];
    const shift = (start: number, end: number, least: number, most: number): number =>
      start >= least + EDGE && end <= most - EDGE
        ? 0
        : Math.max((least + most - start - end) / 2, least + EDGE - start);
    const [x, y] = [
      shift(box.left, box.right, port.left, port.right),
      shift(box.top, box.bottom, port.top, port.bottom),
    ];
    if (x !== 0 || y !== 0) this.panWithin(x, y);
  }

  private scaleOfWhole(): number {
    const { viewport, canvas } = this;
    return Math.min(viewport.clientWidth / canvas.offsetWidth, viewport.clientHeight / canvas.offsetHeight);
  }

  private centre(scale: number): void {
    const x = (this.viewport.clientWidth - this.canvas.offsetWidth * scale) / 2;
    this.behaviour.transform(this.selection, zoomIdentity.translate(x, 0).scale(scale));
  }

  /** Pans, but not so far that blank space comes in where there was picture. */
  private panWithin(x: number, y: number): void {
    const [picture, port] = [this.canvas.getBoundingClientRect(), this.viewport.getBoundingClientRect()];
    const limited = (shift: number, before: number, after: number): number =>
      Math.max(Math.min(0, after), Math.min(shift, Math.max(0, before)));
    const { k } = zoomTransform(this.viewport);
    this.behaviour.translateBy(
      this.selection,
      limited(x, port.left - picture.left, port.right - picture.right) / k,
      limited(y, port.top - picture.top, port.bottom - picture.bottom) / k,
    );
  }

  private onWheel({ deltaX, deltaY, shiftKey, ctrlKey, metaKey }: WheelEvent): void {
    if (ctrlKey || metaKey) return;
    if (shiftKey) this.panWithin(-deltaX - deltaY, 0);
    else this.panWithin(-deltaX, -deltaY);
  }

  private onKey({ key, ctrlKey, metaKey, altKey }: KeyboardEvent): void {
    const actions: Partial<Record<string, () => void>> = {
      ArrowLeft: () => this.panWithin(PAN_STEP, 0),
      ArrowRight: () => this.panWithin(-PAN_STEP, 0),
      ArrowUp: () => this.panWithin(0, PAN_STEP),
      ArrowDown: () => this.panWithin(0, -PAN_STEP),
      "+": () => this.zoomBy(1),
      "=": () => this.zoomBy(1),
      "-": () => this.zoomBy(-1),
      "0": () => this.fit(),
    };
    if (!ctrlKey && !metaKey && !altKey) actions[key]?.();
  }
}
