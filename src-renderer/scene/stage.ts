import 'pixi.js/unsafe-eval';
import { Container, Ticker, WebGLRenderer } from 'pixi.js';
import { createContext } from 'svelte';

/**
 * The Pixi canvas under the scene, which holds grids and points. It is drawn only when something on it has changed.
 * Boxes are SVG above it, so that dragging one never redraws it: without a GPU that is what keeps edits quick.
 */
export class Stage {
  readonly root = new Container({ sortableChildren: true });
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

  destroy(): void {
    this.renderer?.destroy();
    this.renderer = undefined;
  }
}

export const [getStage, setStage] = createContext<Stage>();
