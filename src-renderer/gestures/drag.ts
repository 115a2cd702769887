export interface Drag {
  move(event: PointerEvent): void;
  /** Released after moving. */
  end?(event: PointerEvent): void;
  /** Released without moving. */
  click?(event: PointerEvent): void;
  /** Esc, or the system took the pointer away. */
  cancel?(): void;
}

/** Pixels that the pointer may slip during a click. */
const SLOP = 3;

/** Follows the pointer from `start` until it is released. Meanwhile keys do nothing, but for Esc. */
export function drag(start: PointerEvent, handlers: Drag): void {
  start.stopPropagation();
  const listening = new AbortController();
  const options = { signal: listening.signal, capture: true };
  let moved = false;

  function cancel(): void {
    listening.abort();
    handlers.cancel?.();
  }

  addEventListener(
    'pointermove',
    (event) => {
      moved ||= Math.hypot(event.clientX - start.clientX, event.clientY - start.clientY) > SLOP;
      if (moved) handlers.move(event);
    },
    options,
  );
  addEventListener(
    'pointerup',
    (event) => {
      listening.abort();
      if (moved) handlers.end?.(event);
      else handlers.click?.(event);
    },
    options,
  );
  addEventListener('pointercancel', cancel, options);
  addEventListener(
    'keydown',
    (event) => {
      event.stopPropagation();
      event.preventDefault();
      if (event.key === 'Escape') cancel();
    },
    options,
  );
}

/** The pointer's place within an element, in pixels. */
export function pointerIn(element: Element, event: MouseEvent): { x: number; y: number } {
  const { left, top } = element.getBoundingClientRect();
  return { x: event.clientX - left, y: event.clientY - top };
}
