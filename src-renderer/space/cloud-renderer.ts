import {
  BufferAttribute,
  BufferGeometry,
  Color,
  LinearSRGBColorSpace,
  PerspectiveCamera,
  Points,
  Scene,
  ShaderMaterial,
  WebGLRenderer,
} from 'three';
import type { Vector3 } from '../../src-shared/geometry/pose';
import type { Cloud } from './cloud';
import { axesOf, focalLength, type Eye, type Size } from './eye';
import { Relief } from './relief';

/** A cloud, and where its frame lies in the world. */
export interface PlacedCloud {
  cloud: Cloud;
  origin: Vector3;
  yaw: number;
}

export interface Picture {
  eye: Eye;
  size: Size;
  /** Pixels, of a point as far away as the eye's target. */
  pointSize: number;
  clouds: PlacedCloud[];
}

/** Milliseconds that a picture may take while the view moves, and without a change after which it is drawn whole. */
const [PACE, REST] = [80, 200];
/** Points that are drawn while the view moves: at least, and before anything is known of the machine. */
const BUDGETS = { least: 15_000, first: 40_000 };

// Nearer points are larger and brighter.
const VERTEX = `
  attribute vec4 colour;
  uniform float pointSize, targetDepth;
  uniform int featured;
  varying vec3 shade;
  void main() {
    vec4 seen = modelViewMatrix * vec4(position, 1.0);
    float nearness = targetDepth / max(-seen.z, 0.1);
    bool stands = gl_VertexID < featured;
    gl_Position = projectionMatrix * seen;
    gl_PointSize = max(1.0, pointSize * clamp(sqrt(nearness), 0.7, 1.3) * (stands ? 1.4 : 1.0));
    float light = clamp(nearness * nearness, 0.65, 1.0) * (featured > 0 && !stands ? 0.85 : 1.0);
    shade = mix(vec3(0.051, 0.063, 0.078), colour.rgb, light);
  }`;
const FRAGMENT = 'varying vec3 shade; void main() { gl_FragColor = vec4(shade, 1.0); }';

/**
 * Draws clouds, only when something has changed. While the view moves it draws as many points as the machine manages in
 * time, and at rest all. Boxes are SVG above it, as in the bird's-eye scene.
 */
export class CloudRenderer {
  private readonly renderer: WebGLRenderer;
  private readonly scene = new Scene();
  private readonly camera = new PerspectiveCamera();
  private readonly relief = new Relief();
  private readonly objects = new Map<Cloud, Points>();
  private readonly material = new ShaderMaterial({
    vertexShader: VERTEX,
    fragmentShader: FRAGMENT,
    uniforms: { pointSize: { value: 1 }, targetDepth: { value: 1 }, featured: { value: 0 } },
  });
  private budget = BUDGETS.first;
  private picture?: Picture;
  private changedAt = -Infinity;
  private drawnAt = -Infinity;
  private request?: number;
  private rest?: ReturnType<typeof setTimeout>;

  /** Throws where there is no WebGL. `onDrawn` hears how many points each picture has, and whether that is all. */
  constructor(
    canvas: HTMLCanvasElement,
    private readonly onDrawn: (count: number, whole: boolean) => void,
  ) {
    this.renderer = new WebGLRenderer({ canvas });
    // Colours pass through as they are given, so three must convert none.
    this.renderer.outputColorSpace = LinearSRGBColorSpace;
    this.renderer.setClearColor(new Color().setHex(0x0d1014, LinearSRGBColorSpace));
    this.camera.up.set(0, 0, 1);
    canvas.addEventListener('webglcontextrestored', () => this.picture && this.show(this.picture));
  }

  show(picture: Picture): void {
    const now = performance.now();
    const moving = now - this.changedAt < REST;
    [this.picture, this.changedAt] = [picture, now];
    clearTimeout(this.rest);
    this.request ??= requestAnimationFrame(() => {
      this.request = undefined;
      // WebGL works apart from the page, so the only sign of its cost is how soon the next picture can be begun.
      if (moving) this.adapt(performance.now() - this.drawnAt);
      this.drawnAt = performance.now();
      if (!this.draw(this.budget)) this.rest = setTimeout(() => this.draw(Infinity), REST);
    });
  }

  destroy(): void {
    clearTimeout(this.rest);
    if (this.request !== undefined) cancelAnimationFrame(this.request);
    this.keepOnly([]);
    this.material.dispose();
    this.relief.destroy();
    this.renderer.dispose();
    this.renderer.forceContextLoss();
  }

  private adapt(milliseconds: number): void {
    const total = [...this.objects.keys()].reduce((sum, { colours }) => sum + colours.length, 0);
    if (milliseconds > PACE) this.budget = Math.max(BUDGETS.least, 0.85 * Math.min(this.budget, total));
    else if (milliseconds < PACE / 2 && this.budget < total) this.budget *= 1.1;
  }

  private keepOnly(clouds: Cloud[]): void {
    for (const [cloud, object] of this.objects) {
      if (clouds.includes(cloud)) continue;
      object.removeFromParent().geometry.dispose();
      this.objects.delete(cloud);
    }
  }

  private objectOf(cloud: Cloud): Points {
    const known = this.objects.get(cloud);
    if (known) return known;
    const bytes = new Uint8Array(cloud.colours.buffer, cloud.colours.byteOffset, cloud.colours.byteLength);
    const geometry = new BufferGeometry()
      .setAttribute('position', new BufferAttribute(cloud.xyz, 3))
      .setAttribute('colour', new BufferAttribute(bytes, 4, true));
    const object = new Points(geometry, this.material);
    object.frustumCulled = false;
    object.onBeforeRender = () => {
      this.material.uniforms.featured.value = cloud.featured;
      this.material.uniformsNeedUpdate = true;
    };
    this.scene.add(object);
    this.objects.set(cloud, object);
    return object;
  }

  /** The eye's target is the origin of all that WebGL gets, so that float32 does not shake at UTM coordinates. */
  private aim({ eye, size, pointSize }: Picture): void {
    const { camera, renderer, material } = this;
    const [width, height] = [size.width, size.height].map((side) => Math.round(side * devicePixelRatio));
    if (renderer.domElement.width !== width || renderer.domElement.height !== height)
      renderer.setSize(width, height, false);
    camera.fov = (2 * Math.atan(size.height / 2 / focalLength(size)) * 180) / Math.PI;
    [camera.aspect, camera.near, camera.far] = [size.width / size.height, eye.distance / 20, eye.distance + 1000];
    camera.updateProjectionMatrix();
    camera.position.set(...axesOf(eye)[2]).multiplyScalar(-eye.distance);
    camera.lookAt(0, 0, 0);
    // From afar, points of the chosen size would run together.
    material.uniforms.pointSize.value = pointSize * devicePixelRatio * Math.min(1, (20 / eye.distance) ** 0.4);
    material.uniforms.targetDepth.value = eye.distance;
  }

  /** Whether that was all the points. */
  private draw(budget: number): boolean {
    if (!this.picture) return true;
    const { clouds, eye } = this.picture;
    const total = clouds.reduce((sum, { cloud }) => sum + cloud.colours.length, 0);
    const share = budget < total ? budget / total : 1;
    this.keepOnly(clouds.map(({ cloud }) => cloud));
    for (const { cloud, origin, yaw } of clouds) {
      const object = this.objectOf(cloud);
      object.position.set(origin[0] - eye.target[0], origin[1] - eye.target[1], origin[2] - eye.target[2]);
      object.rotation.z = yaw;
      object.geometry.setDrawRange(0, Math.ceil(share * cloud.colours.length));
    }
    this.aim(this.picture);
    // Relief costs a pass over every pixel, which a machine that must leave out points cannot spare.
    if (share === 1) this.relief.render(this.renderer, this.scene, this.camera);
    else this.renderer.render(this.scene, this.camera);
    this.onDrawn(Math.round(share * total), share === 1);
    return share === 1;
  }
}
