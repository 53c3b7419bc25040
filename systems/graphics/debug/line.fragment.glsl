in vec3 vColor;
out vec4 fragment;

void main() {
  fragment = vec4(vColor, 1.0);
}
