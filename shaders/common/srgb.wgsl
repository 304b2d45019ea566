fn linearToSrgb(linear: vec3f) -> vec3f {
  let isDark = linear <= vec3f(0.0031308);
  let curved = 1.055 * pow(select(linear, vec3f(1.0), isDark), vec3f(1.0 / 2.4)) - 0.055;
  return select(curved, linear * 12.92, isDark);
}

fn srgbToLinear(encoded: vec3f) -> vec3f {
  return select(pow((encoded + 0.055) / 1.055, vec3f(2.4)), encoded / 12.92, encoded <= vec3f(0.04045));
}
