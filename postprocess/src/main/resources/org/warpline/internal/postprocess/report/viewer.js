/** After the page has scrolled, the wheel goes on scrolling it for this long, even over a picture. */
const PAGE_SCROLL_MS = 350;

/** A touchpad sends many small steps; this many pixels of them make one slice. */
const WHEEL_PIXELS_PER_SLICE = 24;

/** The controls of viewer.mustache. Its form holds what is shown, and the cursor where. */
class Viewer {
  /**
   * @param {HTMLElement} section
   * @param {Volumes} volumes
   */
  constructor(section, volumes) {
    this.section = section;
    this.volumes = volumes;
    this.form = /** @type {HTMLFormElement} */ (section.querySelector("form"));
    this.panes = [...section.querySelectorAll("canvas")].map((canvas) => new Pane(canvas, volumes));
    this.cursor = volumes.layout.shape.map((count) => count >> 1);
    // Clear of a brain's fissure, as in the still pictures.
    this.cursor[0] = Math.floor(0.39 * volumes.layout.shape[0]);
    this.frame = 0;
    this.pageScrolledMs = -Infinity;
    addEventListener("scroll", (event) => (this.pageScrolledMs = event.timeStamp));
    this.listenToForm();
    this.listenToLinks();
    this.panes.forEach((pane) => this.listenToPane(pane));
  }

  /** @param {string} name */
  field(name) {
    return /** @type {HTMLInputElement} */ (this.form.elements.namedItem(name));
  }

  /** @returns {Display} */
  display() {
    const [image, other, mix] = ["image", "other", "mix"].map((name) => this.field(name).value);
    const overlays = new Set(new FormData(this.form).getAll("overlay").map(String));
    const moving = (image === "fixed" ? other : image) === "affine" ? "affine" : "warped";
    return { image, other, mix, amount: this.field("amount").valueAsNumber / 100, overlays, moving };
  }

  listenToForm() {
    let before = this.display();
    let chosenOther = before.other;
    this.form.addEventListener("input", (event) => {
      const { name } = /** @type {HTMLInputElement} */ (event.target);
      const { image, other, mix } = this.display();
      if (name === "amount" || (name === "other" && mix === "alone")) this.field("mix").value = "blend";
      // An image is never compared with itself: the two change places, for as long as it is shown.
      if (name === "image") this.field("other").value = image === chosenOther ? before.image : chosenOther;
      if (name === "other") chosenOther = other;
      if (name === "other" && image === other) this.field("image").value = before.other;
      before = this.display();
      this.update();
    });
    this.section.addEventListener("keydown", (event) => {
      if (event.ctrlKey || event.metaKey || event.altKey || event.target instanceof HTMLSelectElement) return;
      [...this.form.querySelectorAll("input")].find((input) => input.dataset.key === event.key.toLowerCase())?.click();
    });
  }

  /** The buttons that move the cursor: to the Jacobian's extremes, and to each label of the chart. */
  listenToLinks() {
    for (const button of this.section.querySelectorAll("button")) {
      if (button.name === "extreme") {
        button.addEventListener("click", () => this.goTo(this.volumes.extreme(Number(button.value)), ["jacobian"]));
      }
    }
    for (const button of document.querySelector("#overlap")?.querySelectorAll("button") ?? []) {
      button.disabled = false;
      button.addEventListener("click", () => {
        this.goTo(this.volumes.middleOf(button.value), ["fixed-labels", "moving-labels"]);
        this.panes[0].canvas.focus({ preventScroll: true });
        this.section.scrollIntoView();
      });
    }
  }

  /** @param {Pane} pane */
  listenToPane(pane) {
    const { canvas } = pane;
    const { figure, slider } = Viewer.partsOf(pane);
    /** @type {(axis: number, voxels: number) => void} */
    const step = (axis, voxels) => this.moveTo(this.cursor.map((index, k) => (k === axis ? index + voxels : index)));
    slider.addEventListener("input", () => step(pane.normal, slider.valueAsNumber - this.cursor[pane.normal]));
    canvas.addEventListener("pointerdown", (event) => {
      if (event.button !== 0) return;
      canvas.setPointerCapture(event.pointerId);
      this.moveTo(pane.voxelAt(event, this.cursor));
    });
    canvas.addEventListener("pointermove", (event) => {
      if (canvas.hasPointerCapture(event.pointerId)) this.moveTo(pane.voxelAt(event, this.cursor));
    });
    let pixels = 0;
    /** @param {WheelEvent} event */
    const wheel = (event) => {
      if (event.ctrlKey || event.timeStamp - this.pageScrolledMs < PAGE_SCROLL_MS) return;
      event.preventDefault();
      pixels += event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : WHEEL_PIXELS_PER_SLICE);
      if (Math.abs(pixels) >= WHEEL_PIXELS_PER_SLICE) {
        step(pane.normal, -Math.sign(pixels));
        pixels = 0;
      }
    };
    canvas.addEventListener("wheel", wheel, { passive: false });
    const keys = new Map([
      ["ArrowLeft", [pane.right, -1]],
      ["ArrowRight", [pane.right, 1]],
      ["ArrowDown", [pane.up, -1]],
      ["ArrowUp", [pane.up, 1]],
      ["PageDown", [pane.normal, -1]],
      ["PageUp", [pane.normal, 1]],
    ]);
    canvas.addEventListener("keydown", (event) => {
      const move = keys.get(event.key);
      if (!move || event.altKey || event.ctrlKey || event.metaKey) return;
      event.preventDefault();
      step(move[0], move[1] * (event.shiftKey ? 10 : 1));
    });
    figure.querySelector("button")?.addEventListener("click", () => {
      for (const each of this.panes.map((any) => Viewer.partsOf(any).figure)) {
        const large = each.classList.toggle("large", each === figure && !each.classList.contains("large"));
        each.querySelector("button")?.setAttribute("aria-pressed", String(large));
      }
    });
    new ResizeObserver(() => this.update()).observe(canvas);
  }

  /** @param {Pane} pane */
  static partsOf(pane) {
    const figure = /** @type {HTMLElement} */ (pane.canvas.closest("figure"));
    const slider = /** @type {HTMLInputElement} */ (figure.querySelector("input"));
    return { figure, slider, position: /** @type {HTMLElement} */ (figure.querySelector(".position")) };
  }

  /**
   * @param {number[] | undefined} voxel none if what was sought is too small for this grid
   * @param {string[]} overlays those that show what is there
   */
  goTo(voxel, overlays) {
    for (const input of this.form.querySelectorAll("input")) {
      if (input.name === "overlay" && input.value !== "outline") input.checked = [...overlays, "cursor"].includes(input.value);
    }
    this.moveTo(voxel ?? this.cursor);
    if (!voxel) this.say("point", "That has no voxel on this viewer's grid.");
  }

  /** @param {number[]} voxel */
  moveTo(voxel) {
    this.cursor = voxel.map((index, axis) => Math.max(0, Math.min(this.volumes.layout.shape[axis] - 1, index)));
    this.update();
  }

  /** The texts follow at once, and the pictures once per frame. */
  update() {
    const { volumes, cursor } = this;
    const display = this.display();
    const mm = volumes.worldMm(cursor).map((value) => value.toFixed(volumes.widthMm < 50 ? 2 : 1).replace("-", "−"));
    for (const pane of this.panes) {
      const { slider, position } = Viewer.partsOf(pane);
      slider.valueAsNumber = cursor[pane.normal];
      slider.ariaValueText = position.textContent = `${"xyz"[pane.normal]} = ${mm[pane.normal]} mm`;
    }
    const code = volumes.at("jacobian", cursor);
    const factor = Volumes.factor(code).toPrecision(2);
    this.say("point", `RAS ${mm.join(", ")} mm`);
    this.say("jacobian", `Jacobian ${code === 0 ? "≤" : code === 127 ? "≥" : "≈"} ${factor}`);
    for (const [name, image] of [["fixed-label", "fixed"], ["moving-label", display.moving]]) {
      const label = volumes.at(`${image}-labels`, cursor);
      const title = volumes.layout.label_names[label - 1];
      this.say(name, `${image} label ${label === 0 ? "none" : (volumes.layout.label_ids[label - 1] ?? "unnamed")}${title ? ` (${title})` : ""}`);
    }
    this.say("colours", `${display.image} in magenta, ${display.other} in green, grey where they agree`);
    cancelAnimationFrame(this.frame);
    this.frame = requestAnimationFrame(() => this.panes.forEach((pane) => pane.draw(display, cursor)));
  }

  /**
   * @param {string} name of a text of the readout, which the page may lack
   * @param {string} text
   */
  say(name, text) {
    this.section.querySelector(`#at-${name}`)?.replaceChildren(text);
  }

  /** A browser that lacks what the viewer needs keeps the still pictures. */
  static async start() {
    const section = document.getElementById("viewer");
    if (!section || !("DecompressionStream" in window && "OffscreenCanvas" in window)) return;
    const volumes = new Volumes(JSON.parse(section.dataset.layout ?? ""));
    section.hidden = false;
    await volumes.load(document.querySelectorAll("data"));
    new Viewer(section, volumes).update();
    section.ariaBusy = "false";
  }
}

Viewer.start();
