/* exported Volumes */

/**
 * @typedef {object} Layout
 * @property {number[]} shape voxels along the axes nearest to right, anterior and superior
 * @property {number[]} stored_axes for each of those, 0 if it runs fastest in the data, 2 if slowest
 * @property {number[]} affine from a voxel to RAS millimetres, row by row
 * @property {number} white the code of the brightest grey
 * @property {number[]} contours the fixed image's codes at its edge and its main inner boundary
 * @property {string[]} label_ids of the codes from 1 on; empty if there are too many
 * @property {string[]} label_names in the same order; empty for a label without one
 */

/** The volumes of the page, all on one grid. */
class Volumes {
  /** @param {Layout} layout */
  constructor(layout) {
    this.layout = layout;
    const { shape, stored_axes: order, affine } = layout;
    const stored = [0, 1, 2].map((axis) => shape[order.indexOf(axis)]);
    this.rowLength = stored[0];
    this.count = stored[0] * stored[1] * stored[2];
    this.strides = order.map((axis) => [1, stored[0], stored[0] * stored[1]][axis]);
    this.spacingMm = [0, 1, 2].map((axis) => Math.hypot(affine[axis], affine[4 + axis], affine[8 + axis]));
    this.widthMm = Math.max(...shape.map((count, axis) => count * this.spacingMm[axis]));
    /** @type {Map<string, Uint16Array>} */
    this.codes = new Map();
  }

  /** @param {Iterable<HTMLDataElement>} elements a volume's high digit comes after its low one */
  async load(elements) {
    for (const element of elements) {
      const name = element.dataset.name ?? "";
      const codes = this.unpack(await Volumes.inflate(element.value));
      const low = this.codes.get(name.replace(/-high$/, ""));
      if (low) {
        codes.forEach((digit, i) => (low[i] += 128 * digit));
      } else {
        this.codes.set(name, codes);
      }
    }
  }

  /** @param {string} base64 */
  static async inflate(base64) {
    const text = atob(base64);
    const bytes = new Uint8Array(text.length);
    for (let i = 0; i < bytes.length; i++) bytes[i] = text.charCodeAt(i);
    const stream = new ReadableStream({
      start(controller) {
        controller.enqueue(bytes);
        controller.close();
      },
    });
    return new Uint8Array(await new Response(stream.pipeThrough(new DecompressionStream("deflate"))).arrayBuffer());
  }

  /**
   * The reverse of PackedVolume.java.
   * @param {Uint8Array} errors
   */
  unpack(errors) {
    const width = this.rowLength;
    const codes = new Uint16Array(this.count);
    let i = 0;
    let x = 0;
    for (const byte of errors) {
      for (let repeats = byte < 128 ? 1 : byte - 127; repeats > 0; repeats--) {
        const left = x > 0 ? codes[i - 1] : 0;
        const up = i >= width ? codes[i - width] : 0;
        const corner = x > 0 && i >= width ? codes[i - width - 1] : 0;
        const predicted = Math.max(Math.min(left, up), Math.min(Math.max(left, up), left + up - corner));
        codes[i++] = (predicted + (byte < 128 ? byte : 0)) & 127;
        x = x + 1 < width ? x + 1 : 0;
      }
    }
    return codes;
  }

  /**
   * The factor that a code of the Jacobian stands for.
   * @param {number} code
   */
  static factor(code) {
    return 2 ** ((code >> 4) - 4) * (1 + (code & 15) / 16);
  }

  /**
   * The code at a voxel; 0 if the page has no such volume.
   * @param {string} name
   * @param {number[]} voxel
   */
  at(name, voxel) {
    return this.codes.get(name)?.[voxel.reduce((sum, index, axis) => sum + index * this.strides[axis], 0)] ?? 0;
  }

  /** @param {number} index in the data */
  voxel(index) {
    return this.strides.map((stride, axis) => Math.floor(index / stride) % this.layout.shape[axis]);
  }

  /** @param {number[]} voxel */
  worldMm([x, y, z]) {
    const m = this.layout.affine;
    return [0, 4, 8].map((row) => m[row] * x + m[row + 1] * y + m[row + 2] * z + m[row + 3]);
  }

  /**
   * From 0 in the fixed image's background to 1 in its anatomy, be that brighter or darker.
   * @param {number} grey
   */
  presence(grey) {
    const [edge, typical] = this.layout.contours;
    return Math.max(0, Math.min(1, 1 + (2.5 * (grey - edge)) / (typical - edge || 1)));
  }

  /**
   * The voxel of the anatomy with the largest Jacobian (sign 1) or the smallest (-1).
   * @param {number} sign
   */
  extreme(sign) {
    const [fixed, jacobian] = [this.codes.get("fixed") ?? [], this.codes.get("jacobian") ?? []];
    let best = -1;
    for (let i = 0; i < this.count; i++) {
      if ((best < 0 || sign * (jacobian[i] - jacobian[best]) > 0) && this.presence(fixed[i]) === 1) best = i;
    }
    return best < 0 ? undefined : this.voxel(best);
  }

  /**
   * The voxel of a fixed label that is nearest to its centre, which a curved label may not contain.
   * @param {string} id
   */
  middleOf(id) {
    const code = this.layout.label_ids.indexOf(id) + 1;
    const labels = this.codes.get("fixed-labels") ?? new Uint16Array();
    const voxels = [];
    for (let i = labels.indexOf(code); code > 0 && i >= 0; i = labels.indexOf(code, i + 1)) voxels.push(this.voxel(i));
    const sum = voxels.reduce((a, b) => a.map((index, axis) => index + b[axis]), [0, 0, 0]);
    const centre = sum.map((index) => index / voxels.length);
    /** @param {number[]} voxel */
    const distance = (voxel) => Math.hypot(...voxel.map((index, axis) => (index - centre[axis]) * this.spacingMm[axis]));
    return voxels.length > 0 ? voxels.reduce((a, b) => (distance(b) < distance(a) ? b : a)) : undefined;
  }
}
