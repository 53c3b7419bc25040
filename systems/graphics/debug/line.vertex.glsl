layout(location = 0) in vec3 position;
layout(location = 1) in vec3 ink;
uniform mat4 clipFromWorld;
out vec3 vColor;

void main() {
  vColor = ink;
  gl_Position = clipFromWorld * vec4(position, 1.0);
}
