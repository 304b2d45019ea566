// One light on a Blinn material. The constants in capitals come from stage.ts.

struct Camera {
  toClip: mat4x4f,
  eye: vec3f,
}

struct Varying {
  @builtin(position) clip: vec4f,
  @location(0) toEye: vec3f,
  @location(1) normal: vec3f,
}

@group(0) @binding(0) var<uniform> camera: Camera;

const PI = radians(180.0);
const LOBE_SCALE = (SHININESS + 2.0) * (SHININESS + 4.0) / (8.0 * PI * (exp2(-SHININESS / 2.0) + SHININESS));

@vertex
fn project(@location(0) position: vec3f, @location(1) normal: vec3f) -> Varying {
  return Varying(camera.toClip * vec4f(position, 1.0), camera.eye - position, normal);
}

@fragment
fn shade(in: Varying) -> @location(0) vec4f {
  let normal = normalize(in.normal);
  let halfway = normalize(normalize(in.toEye) + TO_LIGHT);
  let highlight = SPECULAR * LOBE_SCALE * pow(max(dot(normal, halfway), 0.0), SHININESS);
  let irradiance = INTENSITY * max(dot(normal, TO_LIGHT), 0.0);
  return vec4f(COLOR * AMBIENT + (COLOR / PI + highlight) * irradiance, 1.0);
}
