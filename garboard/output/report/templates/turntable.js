(async () => {
  const section = document.getElementById("turntable");
  const data = JSON.parse(document.getElementById("turntable-data").textContent);
  const [canvas, menu, withHull, legend] = ["canvas", "select", "input", ".legend"].map(
    (selector) => section.querySelector(selector),
  );
  const gl = canvas.getContext("webgl2", { preserveDrawingBuffer: true });
  if (!gl) {
    canvas.style.display = section.querySelector(".controls").style.display = "none";
    section.querySelector(".note").textContent =
      "This browser has no WebGL, so the 3D view cannot be turned. The still pictures are below.";
    return;
  }

  // The reverse of _packed in turntable.py.
  async function unpack(text, Type) {
    const packed = new Blob([Uint8Array.from(atob(text), (c) => c.charCodeAt(0))]);
    const stream = packed.stream().pipeThrough(new DecompressionStream("deflate"));
    const figures = new Type(await new Response(stream).arrayBuffer());
    for (let i = 3; i < figures.length; i++) figures[i] += figures[i - 3];
    return figures;
  }
  for (const name in data.maps) data.maps[name] = await unpack(data.maps[name], Uint8Array);
  for (const field of data.fields) {
    field.points = await unpack(field.points, Int16Array);
    field.cells = await unpack(field.cells, field.wide ? Uint32Array : Uint16Array);
    for (const array of field.arrays) array.levels = await unpack(array.levels, Uint8Array);
  }

  const program = gl.createProgram();
  for (const [kind, source] of [
    [gl.VERTEX_SHADER, `in vec3 point; in vec3 colour; uniform mat3 camera; uniform vec2 zoom;
      out vec3 seen; out vec3 paint;
      void main() { seen = point * camera; paint = colour;
        gl_Position = vec4(seen.xy * zoom, -0.9 * seen.z, 1.0); }`],
    [gl.FRAGMENT_SHADER, `precision highp float; in vec3 seen; in vec3 paint;
      uniform float shading, opacity; out vec4 pixel;
      void main() { float light = 1.0;
        if (shading > 0.0) light -= shading * (1.0 - max(0.0,
          dot(normalize(cross(dFdx(seen), dFdy(seen))), vec3(-0.3, 0.55, 0.78))));
        pixel = vec4(paint * light, 1.0) * opacity; }`],
  ]) {
    const shader = gl.createShader(kind);
    gl.shaderSource(shader, "#version 300 es\n" + source);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
  }
  gl.linkProgram(program);
  gl.useProgram(program);
  const uniform = (name) => gl.getUniformLocation(program, name);

  // Each corner has its own copy of its point, so that a cell can have one colour.
  function upload(field, array) {
    const { points, cells: corners } = field;
    const [levels, map] = array ? [array.levels, data.maps[array.map]] : [];
    const plain = field.lines ? [28, 39, 51] : field.layer === "hull" ? [201, 211, 220] : [74, 163, 199];
    const point = new Int16Array(3 * corners.length);
    const colour = new Uint8Array(3 * corners.length);
    corners.forEach((index, i) => {
      const level = array ? levels[array.onPoints ? index : Math.floor(i / (field.lines ? 2 : 3))] : 255;
      point.set(points.subarray(3 * index, 3 * index + 3), 3 * i);
      colour.set(level < 255 ? map.subarray(3 * level, 3 * level + 3) : array ? [184, 184, 184] : plain, 3 * i);
    });
    const bound = gl.createVertexArray();
    gl.bindVertexArray(bound);
    for (const [name, values, type] of [["point", point, gl.SHORT], ["colour", colour, gl.UNSIGNED_BYTE]]) {
      const place = gl.getAttribLocation(program, name);
      gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
      gl.bufferData(gl.ARRAY_BUFFER, values, gl.STATIC_DRAW);
      gl.enableVertexAttribArray(place);
      gl.vertexAttribPointer(place, 3, type, true, 0, 0);
    }
    return { bound, count: corners.length };
  }

  const choices = data.fields.flatMap((field) =>
    (field.arrays.length ? field.arrays : [null]).map((array) => ({ field, array })));
  choices.forEach(({ field, array }) => menu.add(new Option(field.title + (array ? ": " + array.label : ""))));
  const hull = choices.find((choice) => choice.field.layer === "hull");
  let azimuth, elevation, zoom = 1;

  function paint(choice, opacity) {
    choice.mesh ??= upload(choice.field, choice.array);
    gl.bindVertexArray(choice.mesh.bound);
    gl.uniform1f(uniform("shading"), choice.field.lines ? 0 : choice.array ? 0.25 : 0.55);
    gl.uniform1f(uniform("opacity"), opacity);
    gl.drawArrays(choice.field.lines ? gl.LINES : gl.TRIANGLES, 0, choice.mesh.count);
  }

  function draw() {
    canvas.width = canvas.clientWidth * devicePixelRatio;
    canvas.height = canvas.clientHeight * devicePixelRatio;
    gl.viewport(0, 0, canvas.width, canvas.height);
    const [sa, ca, se, ce] = [azimuth, elevation].flatMap((degrees) =>
      [Math.sin, Math.cos].map((f) => f((degrees * Math.PI) / 180)));
    gl.uniformMatrix3fv(uniform("camera"), false, [-sa, ca, 0, -se * ca, -se * sa, ce, ce * ca, ce * sa, se]);
    const size = zoom * Math.min(canvas.width, 2.1 * canvas.height);
    gl.uniform2f(uniform("zoom"), size / canvas.width, size / canvas.height);
    gl.depthMask(true);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    const choice = choices[menu.selectedIndex];
    // The pale hull goes behind everything, so that it never tints a result.
    if (hull && choice !== hull && withHull.checked) {
      paint(hull, 0.45);
      gl.clear(gl.DEPTH_BUFFER_BIT);
    }
    paint(choice, 1);
  }

  function choose() {
    const { field, array } = choices[menu.selectedIndex];
    [azimuth, elevation] = field.view;
    legend.hidden = !array;
    if (array) {
      const map = data.maps[array.map];
      const stops = Array.from({ length: 12 }, (_, i) => `rgb(${map.subarray(69 * i, 69 * i + 3)})`);
      const [low, bar, high] = legend.children;
      [low.textContent, high.textContent] = array.limits;
      bar.style.background = `linear-gradient(to right, ${stops})`;
    }
    draw();
  }

  function move(right, down, closer) {
    azimuth -= right;
    elevation = Math.max(-90, Math.min(90, elevation + down));
    zoom = Math.max(0.4, Math.min(12, zoom * closer));
    draw();
  }

  let last;
  canvas.onpointerdown = (event) => { last = event; canvas.setPointerCapture(event.pointerId); };
  canvas.onpointerup = canvas.onpointercancel = () => { last = null; };
  canvas.onpointermove = (event) => {
    if (!last) return;
    move(0.4 * (event.clientX - last.clientX), 0.4 * (event.clientY - last.clientY), 1);
    last = event;
  };
  // Only once clicked, so that the page still scrolls past the view.
  canvas.addEventListener("wheel", (event) => {
    if (document.activeElement !== canvas) return;
    event.preventDefault();
    move(0, 0, event.deltaY < 0 ? 1.1 : 1 / 1.1);
  }, { passive: false });
  const keys = { ArrowLeft: [-8, 0, 1], ArrowRight: [8, 0, 1], ArrowUp: [0, -8, 1], ArrowDown: [0, 8, 1], "+": [0, 0, 1.2], "-": [0, 0, 1 / 1.2] };
  canvas.onkeydown = (event) => {
    if (!keys[event.key]) return;
    event.preventDefault();
    move(...keys[event.key]);
  };
  menu.onchange = choose;
  withHull.onchange = window.onresize = draw;
  gl.enable(gl.DEPTH_TEST);
  choose();
})();
