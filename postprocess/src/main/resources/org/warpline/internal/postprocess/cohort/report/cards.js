/** Only the cards in view are in the document, so that thousands of samples cost nothing. */
const FIRST_CARDS = 12;
const MORE_CARDS = 96;

/**
 * @typedef {object} Sample
 * @property {HTMLElement} card
 * @property {string} name
 * @property {string} group
 * @property {string} status failed, flagged or ordinary
 * @property {string} text what a search looks in
 * @property {number[]} measures NaN where the sample has none
 */

/** Sorts and filters the cards of cohort.mustache, which come worst first. */
class Cards {
  /** @param {HTMLElement} section */
  constructor(section) {
    this.form = /** @type {HTMLFormElement} */ (section.querySelector("form"));
    this.grid = /** @type {HTMLElement} */ (section.querySelector(".cards"));
    this.more = /** @type {HTMLElement} */ (section.querySelector(".more"));
    this.button = /** @type {HTMLButtonElement} */ (this.more.querySelector("button"));
    this.samples = [...section.querySelectorAll(".card")].map((card) => Cards.read(/** @type {HTMLElement} */ (card)));
    this.limit = FIRST_CARDS;
    section.querySelector("details")?.remove();
    this.form.hidden = this.more.hidden = false;
    this.form.addEventListener("submit", (event) => event.preventDefault());
    this.form.addEventListener("input", () => {
      this.limit = FIRST_CARDS;
      this.show();
    });
    this.button.addEventListener("click", () => {
      const firstNew = this.limit;
      this.limit += MORE_CARDS;
      this.show()[firstNew]?.card.focus({ preventScroll: true });
    });
  }

  /**
   * @param {HTMLElement} card
   * @returns {Sample}
   */
  static read(card) {
    const [name, group, note] = ["bdi", "small", "p"].map((part) => card.querySelector(part)?.textContent ?? "");
    const status = ["failed", "flagged"].find((kind) => card.classList.contains(kind)) ?? "ordinary";
    const text = (status === "ordinary" ? name : `${name}\n${note}`).toLowerCase();
    return { card, name, group, status, text, measures: card.dataset.measures?.trim().split(" ").map(Number) ?? [] };
  }

  /** @param {string} name */
  field(name) {
    return /** @type {HTMLInputElement & HTMLSelectElement} */ (this.form.elements.namedItem(name));
  }

  /** The samples that pass the filters. */
  matching() {
    const text = this.field("text").value.trim().toLowerCase();
    const [status, group] = [this.field("status").value, this.field("group")];
    return this.samples.filter(
      (sample) =>
        sample.text.includes(text) &&
        (status === "" || status.includes(sample.status)) &&
        (group.selectedIndex === 0 || sample.group === group.value),
    );
  }

  /**
   * Samples without the measure come last in either direction.
   * @param {Sample[]} samples
   * @param {string} order worst, name, group, or the number of a measure
   * @param {number} sign
   */
  static sort(samples, order, sign) {
    if (order === "worst") return sign > 0 ? samples : samples.reverse();
    if (order === "name" || order === "group") {
      const { compare } = new Intl.Collator("en", { numeric: true });
      return samples.sort((a, b) => sign * compare(a[order], b[order]));
    }
    /** @param {Sample} sample */
    const key = ({ measures }) => (Number.isFinite(measures[+order]) ? sign * measures[+order] : Number.MAX_VALUE);
    return samples.sort((a, b) => key(a) - key(b));
  }

  show() {
    const order = this.field("order").value;
    const matching = Cards.sort(this.matching(), order, this.field("reversed").checked ? -1 : 1);
    const shown = matching.slice(0, this.limit);
    for (const { card, measures } of shown) {
      card.querySelector(".sorted")?.remove();
      if (Number.isFinite(measures[+order])) {
        const value = Object.assign(document.createElement("span"), { className: "sorted" });
        value.textContent = measures[+order].toPrecision(3);
        card.querySelector("h3")?.before(value);
      }
    }
    this.grid.replaceChildren(...shown.map((sample) => sample.card));
    const filtered = matching.length < this.samples.length ? ` that match, among ${this.samples.length}` : "";
    const count = matching.length === 0 ? "No sample matches" : `${shown.length} of ${matching.length}${filtered}`;
    this.more.querySelector("output")?.replaceChildren(count);
    this.button.hidden = shown.length === matching.length;
    return shown;
  }
}

new Cards(/** @type {HTMLElement} */ (document.getElementById("samples"))).show();
