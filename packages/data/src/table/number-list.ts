/** A list of numbers that grows. */
export class NumberList {
  private store = new Float64Array(16);
  length = 0;

  push(value: number): void {
    if (this.length === this.store.length) {
      const larger = new Float64Array(2 * this.length);
      larger.set(this.store);
      this.store = larger;
    }
    this.store[this.length++] = value;
  }

  get values(): Float64Array {
    return this.store.subarray(0, this.length);
  }
}
