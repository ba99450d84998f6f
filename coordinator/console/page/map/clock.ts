import { type Gauge, writeTime } from "../../../../core/formats/motion/write-leg.ts";
import type { TimeSpan } from "../../replies.ts";
import { button } from "../shell/controls.ts";
import { fill, h } from "../shell/dom.ts";
import { parameter, parameterField, setParameter } from "../shell/parameters.ts";
import { roundStep, tidy } from "./ground.ts";

const PLAY_MS = 20_000;
const STEPS = 300;

/** The time slider. Its time is the parameter `now`, in both directions. */
export class Clock {
  readonly element: HTMLElement;
  time = 0;
  private readonly slider: HTMLInputElement;
  private readonly reading = h("code", { class: "reading" });
  private readonly play = button("Play", () => this.setPlaying(this.frame === 0));
  private readonly gauge: Gauge;
  private readonly onTick: () => void;
  private frame = 0;

  constructor({ from, to }: TimeSpan, gauge: Gauge, onTick: () => void) {
    const step = Math.max(roundStep((to - from || 1) / STEPS), gauge.isDated ? 1 : 0);
    const [min, max] = [tidy(Math.floor(from / step) * step), tidy(Math.ceil(to / step) * step)];
    this.gauge = gauge;
    this.onTick = onTick;
    this.slider = h("input", { type: "range", min, max, step: tidy(step), "aria-label": "Time" });
    this.slider.value = tidy((from + to) / 2);
    this.slider.addEventListener("input", () => {
      this.setPlaying(false);
      this.tick();
    });
    this.element = h("div", { class: "clock" }, this.play, this.slider, this.reading);
    parameterField.addEventListener("change", () => this.element.checkVisibility() && this.follow());
  }

  /** Takes up the parameter, or sets it if it has no value. */
  follow(): void {
    const now = parameter("now");
    if (now === undefined) {
      this.tick();
      return;
    }
    const zoned = /T[\d:.]+$/.test(now) ? `${now}Z` : now;
    const time = Number.isNaN(Number(now)) ? Date.parse(zoned) / 1000 : Number(now);
    if (!Number.isNaN(time)) this.slider.valueAsNumber = time;
    this.show(Number.isNaN(time) ? this.slider.valueAsNumber : time);
  }

  private tick(): void {
    setParameter("now", writeTime(this.slider.valueAsNumber, this.gauge));
    this.show(this.slider.valueAsNumber);
  }

  private show(time: number): void {
    this.time = time;
    this.slider.ariaValueText = writeTime(time, this.gauge);
    fill(this.reading, `$now = ${writeTime(time, this.gauge)}`);
    this.onTick();
  }

  private setPlaying(isPlaying: boolean): void {
    const { slider } = this;
    const [min, max] = [Number(slider.min), Number(slider.max)];
    const start = slider.valueAsNumber >= max ? min : slider.valueAsNumber;
    const began = performance.now();
    const advance = (): void => {
      const time = start + ((performance.now() - began) / PLAY_MS) * (max - min);
      slider.valueAsNumber = time;
      if (slider.valueAsNumber !== this.time) this.tick();
      if (time < max && this.element.checkVisibility()) this.frame = requestAnimationFrame(advance);
      else this.setPlaying(false);
    };
    cancelAnimationFrame(this.frame);
    this.frame = isPlaying ? requestAnimationFrame(advance) : 0;
    fill(this.play, isPlaying ? "Pause" : "Play");
  }
}
