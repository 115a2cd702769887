/** In pixels, with the centre of the top left pixel at (0, 0), as in OpenCV. */
export interface Intrinsics {
  fx: number;
  fy: number;
  cx: number;
  cy: number;
}

/** 3×4, row by row. It is not a Pose, since published calibrations are not always rigid: DAIR-V2X's roadside is not. */
export type Matrix34 = number[];

/** Where a picture is. Plain JSON, since it is stored in projects. */
export interface ImageSource {
  /** Absolute. */
  path: string;
  /** A message's place in a bag. */
  detail?: Record<string, string | number | boolean>;
}

export interface CameraImage {
  /** Seconds, on the clock of the agent's scans. */
  time: number;
  source: ImageSource;
  /** In place of the camera's, where the data set calibrates each image. */
  fromLidar?: Matrix34;
}

export interface Lens {
  /** Of the images, in pixels. */
  width: number;
  height: number;
  intrinsics: Intrinsics;
  /** OpenCV's k1, k2, p1, p2, k3, and optionally k4 to k6; of a fisheye, its k1 to k4. */
  distortion?: number[];
  /** OpenCV's fisheye model, which ROS calls equidistant. */
  fisheye?: boolean;
}

export interface Camera extends Lens {
  id: string;
  /** From the frame of the agent's first LiDAR to the camera's: x right, y down, z ahead. */
  fromLidar: Matrix34;
  /** On a KITTI rig, the last step of `fromLidar`: the shift from camera 0, in whose frame KITTI's labels are. */
  offset?: number[];
  /** In order of time; never empty. A file may be missing. */
  images: CameraImage[];
}

/** A camera as the window knows it. */
export interface CameraPath extends Omit<Camera, 'images'> {
  images: Omit<CameraImage, 'source'>[];
}

/** In pixels. */
export interface Rect {
  left: number;
  top: number;
  right: number;
  bottom: number;
}
