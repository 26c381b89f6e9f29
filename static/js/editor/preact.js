export { Component, Fragment, h, render } from "../../vendor/preact/preact.module.js";
export { useEffect, useId, useLayoutEffect, useMemo, useRef, useState } from "../../vendor/preact/hooks.module.js";
