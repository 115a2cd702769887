/** A symmetric, positive definite system, known by its product with a vector and by its diagonal. */
export interface LinearSystem {
  multiply(vector: Float64Array, product: Float64Array): void;
  diagonal: Float64Array;
  rightSide: Float64Array;
}

/** Improves `solution` in place by Jacobi-preconditioned conjugate gradients, until no step exceeds `tolerance`. */
export function conjugateGradient(
  system: LinearSystem,
  solution: Float64Array,
  steps: number,
  tolerance: number,
): void {
  const { diagonal, rightSide } = system;
  const size = solution.length;
  const residual = new Float64Array(size);
  const direction = new Float64Array(size);
  const product = new Float64Array(size);
  system.multiply(solution, product);
  let energy = 0;
  for (let i = 0; i < size; i++) {
    residual[i] = rightSide[i] - product[i];
    direction[i] = residual[i] / diagonal[i];
    energy += residual[i] * direction[i];
  }
  for (let step = 0; step < steps && energy > 1e-18; step++) {
    system.multiply(direction, product);
    let curvature = 0;
    for (let i = 0; i < size; i++) curvature += direction[i] * product[i];
    const length = energy / curvature;
    let [nextEnergy, largest] = [0, 0];
    for (let i = 0; i < size; i++) {
      solution[i] += length * direction[i];
      residual[i] -= length * product[i];
      nextEnergy += (residual[i] * residual[i]) / diagonal[i];
      largest = Math.max(largest, Math.abs(direction[i]));
    }
    if (largest * length < tolerance) return;
    for (let i = 0; i < size; i++) direction[i] = residual[i] / diagonal[i] + (nextEnergy / energy) * direction[i];
    energy = nextEnergy;
  }
}
