/* exported Pane */

/**
 * @typedef {object} Display
 * @property {string} image fixed, affine or warped
 * @property {string} other the image that it is compared with
 * @property {string} mix alone, blend, checkers or colours
 * @property {number} amount of the other image in a blend, from 0 to 1
 * @property {Set<string>} overlays
 * @property {string} moving affine or warped: where the moving labels lie
 */

/** The scale of the Jacobian, as in page.css. */
const DIVERGING = [0x1b4b9b, 0x4f8fd0, 0xa9cdea, 0xf6f5f2, 0xf7bb9b, 0xe06a4b, 0xa3172b];

/** Red, green and blue for each code of the Jacobian, from a quarter to four. */
const JACOBIAN_COLOURS = Array.from({ length: 128 }, (_, code) => {
  const position = Math.max(0, Math.min(6, 3 + 1.5 * Math.log2(Volumes.factor(code))));
  const below = Math.min(5, Math.floor(position));
  return [16, 8, 0].map((shift) => {
    const [from, to] = [below, below + 1].map((stop) => (DIVERGING[stop] >> shift) & 255);
    return from + (position - below) * (to - from);
  });
});

const CHECKERS_ACROSS = 8;

/** One plane of the viewer. It draws in voxels, with the top row first. */
class Pane {
  /**
   * @param {HTMLCanvasElement} canvas
   * @param {Volumes} volumes
   */
  constructor(canvas, volumes) {
    this.canvas = canvas;
    this.volumes = volumes;
    this.right = Number(canvas.dataset.right);
    this.up = Number(canvas.dataset.up);
    this.normal = 3 - this.right - this.up;
    this.width = volumes.layout.shape[this.right];
    this.height = volumes.layout.shape[this.up];
    this.picture = new OffscreenCanvas(this.width, this.height);
  }

  /**
   * From the slice's voxels to a square of some side. All panes have the same scale.
   * @param {number} side
   */
  placement(side) {
    const { spacingMm, widthMm } = this.volumes;
    const [across, down] = [this.right, this.up].map((axis) => (0.92 * side * spacingMm[axis]) / widthMm);
    return new DOMMatrix([across, 0, 0, down, (side - across * this.width) / 2, (side - down * this.height) / 2]);
  }

  /**
   * The voxel under the pointer, in the slice of the cursor.
   * @param {MouseEvent} event
   * @param {number[]} cursor
   */
  voxelAt(event, cursor) {
    const box = this.canvas.getBoundingClientRect();
    const point = this.placement(box.width).inverse().transformPoint({ x: event.x - box.x, y: event.y - box.y });
    const voxel = [...cursor];
    voxel[this.right] = Math.floor(point.x);
    voxel[this.up] = this.height - 1 - Math.floor(point.y);
    return voxel;
  }

  /**
   * The codes of a volume in one slice; zeros if the page has no such volume.
   * @param {string} name
   * @param {number} index
   */
  slice(name, index) {
    const { strides, codes } = this.volumes;
    const volume = codes.get(name);
    const slice = new Uint16Array(this.width * this.height);
    for (let y = 0; volume && y < this.height; y++) {
      const start = index * strides[this.normal] + (this.height - 1 - y) * strides[this.up];
      for (let x = 0; x < this.width; x++) slice[y * this.width + x] = volume[start + x * strides[this.right]];
    }
    return slice;
  }

  /**
   * @param {Display} display
   * @param {number[]} cursor
   */
  draw(display, cursor) {
    const side = Math.max(1, Math.round(this.canvas.clientWidth * devicePixelRatio));
    this.canvas.width = this.canvas.height = side;
    const pen = /** @type {CanvasRenderingContext2D} */ (this.canvas.getContext("2d"));
    const index = cursor[this.normal];
    const placement = this.placement(side);
    this.picture.getContext("2d")?.putImageData(this.pixels(display, index), 0, 0);
    pen.imageSmoothingQuality = "high";
    pen.drawImage(this.picture, placement.e, placement.f, placement.a * this.width, placement.d * this.height);

    /** @type {(path: Path2D) => Path2D} */
    const placed = (path) => {
      const onCanvas = new Path2D();
      onCanvas.addPath(path, placement);
      return onCanvas;
    };
    /** @type {(path: Path2D, colour: string, width: number) => void} */
    const stroke = (path, colour, width) => {
      pen.strokeStyle = colour;
      pen.lineWidth = width * devicePixelRatio;
      pen.stroke(placed(path));
    };
    if (display.overlays.has("moving-labels")) {
      for (const [code, area] of this.areas(this.slice(`${display.moving}-labels`, index))) {
        pen.fillStyle = Pane.labelColour(code, 0.42);
        pen.fill(placed(area));
      }
    }
    if (display.overlays.has("fixed-labels")) {
      for (const [code, border] of this.borders(this.slice("fixed-labels", index))) {
        stroke(border, Pane.labelColour(code, 1), 1.3);
      }
    }
    if (display.overlays.has("outline")) {
      const fixed = this.slice("fixed", index);
      // Red would read as a large Jacobian.
      const colour = display.overlays.has("jacobian") ? "#1c2330" : "#ff4a1c";
      for (const level of this.volumes.layout.contours) stroke(this.contour(fixed, level), colour, 0.9);
    }
    if (display.overlays.has("cursor")) {
      const at = placement.transformPoint({ x: cursor[this.right] + 0.5, y: this.height - cursor[this.up] - 0.5 });
      const gap = 7 * devicePixelRatio;
      pen.strokeStyle = "#7ff5e48c";
      pen.lineWidth = devicePixelRatio;
      pen.stroke(new Path2D(`M0 ${at.y}H${at.x - gap}m${2 * gap} 0H${side}M${at.x} 0V${at.y - gap}m0 ${2 * gap}V${side}`));
    }
  }

  /**
   * Hues a golden angle apart, so that labels with neighbouring ids differ most.
   * @param {number} code
   * @param {number} opacity
   */
  static labelColour(code, opacity) {
    return `hsl(${(137.508 * code) % 360} 90% 60% / ${opacity})`;
  }

  /**
   * The images, mixed, under the Jacobian.
   * @param {Display} display
   * @param {number} index
   */
  pixels({ image, other, mix, amount, overlays }, index) {
    const [first, second, fixed, jacobian] = [image, other, "fixed", "jacobian"].map((name) => this.slice(name, index));
    const { layout, spacingMm, widthMm } = this.volumes;
    const [across, down] = [this.right, this.up].map((axis) => (CHECKERS_ACROSS * spacingMm[axis]) / widthMm);
    const gain = 255 / layout.white;
    const coloured = overlays.has("jacobian");
    const pixels = new ImageData(this.width, this.height);
    for (let i = 0; i < first.length; i++) {
      const square = Math.floor((i % this.width) * across) + Math.floor(Math.floor(i / this.width) * down);
      const opacity = coloured ? 0.75 * this.volumes.presence(fixed[i]) : 0;
      for (let channel = 0; channel < 3; channel++) {
        const weight = mix === "blend" ? amount : mix === "checkers" ? square % 2 : mix === "colours" ? channel % 2 : 0;
        const grey = gain * (first[i] + weight * (second[i] - first[i]));
        pixels.data[4 * i + channel] = grey + opacity * (JACOBIAN_COLOURS[jacobian[i]][channel] - grey);
      }
      pixels.data[4 * i + 3] = 255;
    }
    return pixels;
  }

  /**
   * A path for each label of a slice, to which each of its voxels adds.
   * @param {Uint16Array} labels
   * @param {(path: Path2D, x: number, y: number, differs: (dx: number, dy: number) => boolean) => void} add
   */
  paths(labels, add) {
    /** @type {Map<number, Path2D>} */
    const paths = new Map();
    labels.forEach((code, i) => {
      if (code === 0) return;
      const [x, y] = [i % this.width, Math.floor(i / this.width)];
      const path = paths.get(code) ?? new Path2D();
      paths.set(code, path);
      add(path, x, y, (dx, dy) => x + dx < 0 || x + dx >= this.width || labels[i + dx + dy * this.width] !== code);
    });
    return paths;
  }

  /** @param {Uint16Array} labels */
  areas(labels) {
    let start = 0;
    return this.paths(labels, (path, x, y, differs) => {
      if (differs(-1, 0)) start = x;
      if (differs(1, 0)) path.rect(start, y, x + 1 - start, 1);
    });
  }

  /** @param {Uint16Array} labels */
  borders(labels) {
    return this.paths(labels, (path, x, y, differs) => {
      for (const side of [0, 1]) {
        if (differs(2 * side - 1, 0)) {
          path.moveTo(x + side, y);
          path.lineTo(x + side, y + 1);
        }
        if (differs(0, 2 * side - 1)) {
          path.moveTo(x, y + side);
          path.lineTo(x + 1, y + side);
        }
      }
    });
  }

  /**
   * Where a slice crosses a level, by marching squares.
   * @param {Uint16Array} values
   * @param {number} level
   */
  contour(values, level) {
    const path = new Path2D();
    const [cornerX, cornerY] = [[0, 1, 1, 0, 0], [0, 0, 1, 1, 0]];
    for (let y = 0; y + 1 < this.height; y++) {
      for (let x = 0; x + 1 < this.width; x++) {
        let crossings = 0;
        for (let k = 0; k < 4; k++) {
          const from = values[(y + cornerY[k]) * this.width + x + cornerX[k]];
          const to = values[(y + cornerY[k + 1]) * this.width + x + cornerX[k + 1]];
          if (from > level !== to > level) {
            const t = (level - from) / (to - from);
            path[crossings++ % 2 === 0 ? "moveTo" : "lineTo"](
              x + 0.5 + cornerX[k] + t * (cornerX[k + 1] - cornerX[k]),
              y + 0.5 + cornerY[k] + t * (cornerY[k + 1] - cornerY[k]),
            );
          }
        }
      }
    }
    return path;
  }
}
