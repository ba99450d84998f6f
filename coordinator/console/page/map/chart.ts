import type { Rectangle } from "../../../../core/formats/motion/rectangle.ts";
import { button } from "../shell/controls.ts";
import { h } from "../shell/dom.ts";
import { Camera } from "./camera.ts";
import { paintGround } from "./ground.ts";
import { DARK, palette, type Scene } from "./scene.ts";
import { paintTraffic } from "./traffic.ts";

const STEP = 60;
const REACH = 14;

const KEYS: Readonly<Record<string, (camera: Camera) => void>> = {
  ArrowLeft: (camera) => camera.pan(STEP, 0),
  ArrowRight: (camera) => camera.pan(-STEP, 0),
  ArrowUp: (camera) => camera.pan(0, STEP),
  ArrowDown: (camera) => camera.pan(0, -STEP),
  "+": (camera) => camera.magnify(1.6),
  "=": (camera) => camera.magnify(1.6),
  "-": (camera) => camera.magnify(1 / 1.6),
  "0": (camera) => camera.fit(),
};

/** The map itself: two canvases, and the ways to move about on them. */
export class Chart {
  readonly element: HTMLElement;
  private readonly ground = h("canvas");
  private readonly traffic = h("canvas", {
    tabindex: 0,
    role: "application",
    "aria-label": "Map. The arrow keys move it, plus and minus zoom, and 0 shows it all.",
  });
  private readonly camera: Camera;
  private readonly scene: Scene;
  private isGroundStale = true;
  private frame = 0;

  constructor(scene: Scene, area: Rectangle, choose: (object: number | undefined) => void) {
    this.scene = scene;
    this.camera = new Camera(area);
    const tool = (label: string, key: string, name: string): HTMLElement =>
      button(label, () => this.move(KEYS[key]), "", name);
    const tools = [tool("+", "+", "Zoom in"), tool("−", "-", "Zoom out"), tool("Fit", "0", "Show it all")];
    this.element = h("div", { class: "chart" }, this.ground, this.traffic, h("div", { class: "zoom" }, ...tools));
    new ResizeObserver(() => this.paint(true)).observe(this.element);
    DARK.addEventListener("change", () => this.paint(true));
    this.listen(choose);
  }

  /** At most once a frame. */
  paint(withGround = false): void {
    this.isGroundStale ||= withGround;
    this.frame ||= requestAnimationFrame(() => {
      const { camera, scene, element } = this;
      this.frame = 0;
      if (element.clientWidth === 0) return;
      [camera.width, camera.height] = [element.clientWidth, element.clientHeight];
      if (this.isGroundStale) paintGround(this.clear(this.ground), camera, scene, palette());
      this.isGroundStale = false;
      paintTraffic(this.clear(this.traffic), camera, scene, palette());
    });
  }

  move(how: (camera: Camera) => void): void {
    how(this.camera);
    this.paint(true);
  }

  private clear(canvas: HTMLCanvasElement): CanvasRenderingContext2D {
    canvas.width = this.camera.width * devicePixelRatio;
    canvas.height = this.camera.height * devicePixelRatio;
    const pen = canvas.getContext("2d") as CanvasRenderingContext2D;
    pen.scale(devicePixelRatio, devicePixelRatio);
    return pen;
  }

  private listen(choose: (object: number | undefined) => void): void {
    const { traffic } = this;
    let dragged = 0;
    traffic.addEventListener("keydown", (event) => {
      if (!Object.hasOwn(KEYS, event.key) || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      this.move(KEYS[event.key]);
    });
    traffic.addEventListener("wheel", (event) => {
      event.preventDefault();
      this.move((camera) => camera.magnify(Math.exp(-event.deltaY / 400), { x: event.offsetX, y: event.offsetY }));
    });
    traffic.addEventListener("pointerdown", ({ pointerId }) => {
      dragged = 0;
      traffic.setPointerCapture(pointerId);
    });
    traffic.addEventListener("pointermove", ({ pointerId, movementX, movementY }) => {
      if (!traffic.hasPointerCapture(pointerId)) return;
      dragged += Math.abs(movementX) + Math.abs(movementY);
      this.move((camera) => camera.pan(movementX, movementY));
    });
    traffic.addEventListener("click", ({ offsetX, offsetY }) => dragged < 4 && choose(this.objectAt(offsetX, offsetY)));
  }

  private objectAt(left: number, top: number): number | undefined {
    let [nearest, reach]: [number | undefined, number] = [undefined, REACH];
    for (const [object, { middle }] of this.scene.positions) {
      const { x, y } = this.camera.toScreen(middle);
      const distance = Math.hypot(x - left, y - top);
      if (distance < reach) [nearest, reach] = [object, distance];
    }
    return nearest;
  }
}
