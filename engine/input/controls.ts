/** The buttons of the standard gamepad layout, by index. */
export const PAD_BUTTONS = [
  'A',
  'B',
  'X',
  'Y',
  'LeftBumper',
  'RightBumper',
  'LeftTrigger',
  'RightTrigger',
  'Select',
  'Start',
  'LeftStick',
  'RightStick',
  'Up',
  'Down',
  'Left',
  'Right',
  'Home',
];

/** The controls of the pointer's buttons, by the DOM's button number. */
export const POINTER_BUTTONS = ['Pointer', 'MouseMiddle', 'MouseRight'];

const DIRECTION = '(Left|Right|Up|Down)';

// The values of KeyboardEvent.code, which name a key by its physical position whatever the layout.
const KEY = new RegExp(
  `^(Key[A-Z]|Digit\\d|F\\d\\d?|Numpad\\w+|Intl\\w+|Arrow${DIRECTION}|(Shift|Control|Alt|Meta|Bracket)(Left|Right)|Page(Up|Down)|` +
    'Space|Enter|Escape|Tab|Backspace|Delete|Insert|Home|End|Minus|Equal|Comma|Period|Slash|Backslash|Semicolon|Quote|' +
    'Backquote|CapsLock|NumLock|ScrollLock|Pause|PrintScreen|ContextMenu)$',
);
const PAD = new RegExp(`^Gamepad[1-4]?(${PAD_BUTTONS.join('|')}|(Left|Right)Stick${DIRECTION})$`);
const TILT = new RegExp(`^Tilt${DIRECTION}$`);

/** What a control belongs to. */
type InputDevice = 'keys' | 'pointer' | 'wheel' | 'gamepad' | 'tilt';

/** The device that has a control of this name, if any does. */
export function deviceOf(control: string): InputDevice | undefined {
  if (KEY.test(control)) return 'keys';
  if (POINTER_BUTTONS.includes(control)) return 'pointer';
  if (control === 'WheelUp' || control === 'WheelDown') return 'wheel';
  if (PAD.test(control)) return 'gamepad';
  return TILT.test(control) ? 'tilt' : undefined;
}

/** How errors describe the names that controls have. */
export const CONTROL_NAMES =
  "a key code such as 'KeyA', 'Space' or 'ArrowLeft', or a control such as 'Pointer', 'GamepadA' or 'TiltLeft'";
