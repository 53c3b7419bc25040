in vec3 vInk;
out vec4 fragment;

void main() {
  fragment = vec4(vInk, 1.0);
}
