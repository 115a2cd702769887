import { DepthTexture, NearestFilter, ShaderMaterial, Vector2, WebGLRenderTarget } from 'three';
import type { Camera, Scene, WebGLRenderer } from 'three';
import { FullScreenQuad } from 'three/addons/postprocessing/Pass.js';

const VERTEX = 'varying vec2 at; void main() { at = uv; gl_Position = vec4(position.xy, 0.0, 1.0); }';

// With the far plane far off, one less the depth buffer's value is in step with one over the distance.
const FRAGMENT = `
  uniform sampler2D colours, depths;
  uniform vec2 reach;
  varying vec2 at;
  float nearness(vec2 offset) { return 1.0 - texture2D(depths, at + offset * reach).r; }
  void main() {
    float own = nearness(vec2(0.0));
    vec4 around = vec4(nearness(vec2(1, 0)), nearness(vec2(-1, 0)), nearness(vec2(0, 1)), nearness(vec2(0, -1)));
    float hidden = own > 0.0 ? dot(clamp(60.0 * (around / own - 1.0), 0.0, 1.0), vec4(0.2)) : 0.0;
    gl_FragColor = vec4(texture2D(colours, at).rgb * (1.0 - hidden), 1.0);
  }`;

/**
 * Eye-dome lighting (Boucheny, 2009): a pixel is darkened as far as its neighbours stand before it. Points have no
 * normals to be lit by, and without this a dense cloud is a flat blot.
 */
export class Relief {
  private readonly target = new WebGLRenderTarget(1, 1, {
    depthTexture: new DepthTexture(1, 1),
    minFilter: NearestFilter,
    magFilter: NearestFilter,
  });
  private readonly reach = new Vector2();
  private readonly material = new ShaderMaterial({
    vertexShader: VERTEX,
    fragmentShader: FRAGMENT,
    depthTest: false,
    uniforms: {
      colours: { value: this.target.texture },
      depths: { value: this.target.depthTexture },
      reach: { value: this.reach },
    },
  });
  private readonly quad = new FullScreenQuad(this.material);

  render(renderer: WebGLRenderer, scene: Scene, camera: Camera): void {
    const { width, height } = renderer.domElement;
    this.target.setSize(width, height);
    this.reach.set(1 / width, 1 / height).multiplyScalar(Math.round(devicePixelRatio));
    renderer.setRenderTarget(this.target);
    renderer.render(scene, camera);
    renderer.setRenderTarget(null);
    this.quad.render(renderer);
  }

  destroy(): void {
    this.target.dispose();
    this.material.dispose();
  }
}
