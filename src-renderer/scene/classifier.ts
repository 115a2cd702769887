import type { RunThresholds } from '../../src-shared/grid/background';
import type { BackgroundGrid } from '../../src-shared/grid/layers';
import type { MapKernel } from './map-kernel';
import { classify } from './paint';

/** Turns run lengths into the map's states: with the plain function, and on the GPU once the sliders are in use. */
export class Classifier {
  private kernel?: MapKernel;
  private preparing?: Promise<void>;
  private last?: { map: BackgroundGrid; key: string; states: Uint8Array };

  /** Loads gpu.js, which is large, so only those who reach for the sliders pay for it. Says whether it is of use. */
  async prepare(): Promise<boolean> {
    this.preparing ??= import('./map-kernel')
      .then(({ MapKernel }) => void (this.kernel = new MapKernel()))
      .catch((error: unknown) => this.fallBack(error));
    await this.preparing;
    return this.kernel !== undefined;
  }

  states(map: BackgroundGrid, { freeRun, occupiedRun }: RunThresholds): Uint8Array {
    const key = `${freeRun} ${occupiedRun}`;
    if (this.last?.map !== map || this.last.key !== key) {
      // A new part of the map is classified once, which is not worth an upload.
      const states = this.last?.map === map ? this.onGpu(map, { freeRun, occupiedRun }) : undefined;
      this.last = { map, key, states: states ?? classify(map, { freeRun, occupiedRun }) };
    }
    return this.last.states;
  }

  destroy(): void {
    this.kernel?.destroy();
    [this.kernel, this.preparing] = [undefined, undefined];
  }

  private onGpu(map: BackgroundGrid, thresholds: RunThresholds): Uint8Array | undefined {
    try {
      return this.kernel?.classify(map, thresholds);
    } catch (error) {
      this.fallBack(error);
      return undefined;
    }
  }

  private fallBack(error: unknown): void {
    console.warn('The map is classified without the GPU.', error);
    this.kernel = undefined;
  }
}
