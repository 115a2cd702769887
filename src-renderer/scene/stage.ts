import 'pixi.js/unsafe-eval';
import { Container, Ticker, WebGLRenderer } from 'pixi.js';
import { createContext } from 'svelte';
import { SvelteSet } from 'svelte/reactivity';
import type { PlanarPose, Point2 } from '../../src-shared/geometry/planar';
import type { Reading } from './paint';
import type { Viewport } from './viewport.svelte';

/**
 * The Pixi canvas under the scene, which holds grids and points. It is drawn only when something on it has changed.
 * Boxes are SVG above it, so that dragging one never redraws it: without a GPU that is what keeps edits quick.
 */
export class Stage {
  readonly root = new Container({ sortableChildren: true });
  /** Each says what a grid in view holds at a point of the world. */
  readonly probes = new SvelteSet<(point: Point2) => Reading>();
  private renderer?: WebGLRenderer;
  private request?: number;

  /** Rejects where there is no WebGL. */
  async attach(canvas: HTMLCanvasElement): Promise<void> {
    Ticker.system.autoStart = false;
    const renderer = new WebGLRenderer();
    await renderer.init({
      canvas,
      background: '#0d1014',
      antialias: false,
      skipExtensionImports: true,
      gcActive: false,
    });
    canvas.addEventListener('webglcontextrestored', () => this.invalidate());
    this.renderer = renderer;
  }

  resize(width: number, height: number): void {
    this.renderer?.resize(width, height, devicePixelRatio);
    this.invalidate();
  }

  invalidate(): void {
    this.request ??= requestAnimationFrame(() => {
      this.request = undefined;
      this.renderer?.render(this.root);
    });
  }

  /** Shows the object until the function returned is called. */
  add(object: Container): () => void {
    this.root.addChild(object);
    this.invalidate();
    return () => {
      this.root.removeChild(object);
      this.invalidate();
    };
  }

  /** Puts an object, measured in metres about `pose`, where the viewport shows it. In float64, for UTM's sake. */
  place(object: Container, pose: PlanarPose, viewport: Viewport, size: Point2 = { x: 1, y: 1 }): void {
    object.position.copyFrom(viewport.toScreen(pose));
    object.scale.set(viewport.scale * size.x, -viewport.scale * size.y);
    object.rotation = -pose.yaw;
    this.invalidate();
  }

  destroy(): void {
    this.renderer?.destroy();
    this.renderer = undefined;
  }
}

export const [getStage, setStage] = createContext<Stage>();

/** Opens a vertex shader: `project` takes a point of the mesh to the screen. */
export const PROJECT = `
  uniform mat3 uProjectionMatrix, uWorldTransformMatrix, uTransformMatrix;
  vec4 project(vec2 point) {
    return vec4((uProjectionMatrix * uWorldTransformMatrix * uTransformMatrix * vec3(point, 1.0)).xy, 0.0, 1.0);
  }`;
