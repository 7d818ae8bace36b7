import {
  Box3,
  BoxGeometry,
  CylinderGeometry,
  Frustum,
  Group,
  Matrix4,
  Mesh,
  MeshStandardMaterial,
  PerspectiveCamera,
  Raycaster,
  Scene,
  SphereGeometry,
  Vector2,
  Vector3,
} from 'three';

const GEOMETRIES = {
  box: () => new BoxGeometry(1, 1, 1),
  ball: () => new SphereGeometry(0.6, 12, 8),
  pillar: () => new CylinderGeometry(0.4, 0.5, 1.5, 12),
};

function createScene(models) {
  const scene = new Scene();
  const material = new MeshStandardMaterial();
  const geometries = {};
  for (const { position, parts } of models) {
    const group = new Group();
    group.position.fromArray(position);
    for (const { shape, offset } of parts) {
      const mesh = new Mesh((geometries[shape] ??= GEOMETRIES[shape]()), material);
      mesh.position.fromArray(offset);
      group.add(mesh);
    }
    scene.add(group);
  }
  return scene;
}

function countVisible(scene, camera) {
  const view = new Matrix4().multiplyMatrices(camera.projectionMatrix, camera.matrixWorldInverse);
  const frustum = new Frustum().setFromProjectionMatrix(view);
  let visible = 0;
  scene.traverseVisible((object) => {
    if (object.isMesh && frustum.intersectsObject(object)) visible++;
  });
  return visible;
}

globalThis.job = ({ models, frames }) => {
  const scene = createScene(models);
  const camera = new PerspectiveCamera(50, 16 / 9, 0.1, 100);
  const raycaster = new Raycaster();
  return frames.map(({ eye, taps, measures }, frame) => {
    camera.position.fromArray(eye);
    camera.lookAt(0, 0, 0);
    camera.updateMatrixWorld();
    scene.children.forEach((group, index) => {
      if (index % 4 === 0) group.lookAt(camera.position);
      else group.rotation.y = frame * 0.1 + index;
    });
    scene.updateMatrixWorld();
    const picked = taps.map(([x, y]) => {
      raycaster.setFromCamera(new Vector2(x, y), camera);
      return raycaster.intersectObject(scene)[0]?.distance ?? 0;
    });
    const size = measures ? new Box3().setFromObject(scene).getSize(new Vector3()).toArray() : [];
    return { visible: countVisible(scene, camera), picked, size };
  });
};
