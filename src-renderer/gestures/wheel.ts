/** By how much a turn of the wheel zooms in. */
export function wheelZoom({ deltaY, deltaMode, ctrlKey }: WheelEvent): number {
  // A pinch arrives as a wheel with Ctrl, in much smaller steps.
  const rate = deltaMode !== 0 ? 0.06 : ctrlKey && Math.abs(deltaY) < 50 ? 0.012 : 0.002;
  return Math.exp(-deltaY * rate);
}
