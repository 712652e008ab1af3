# kubectl apply --kustomize deploy/kubernetes
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - config-map.yaml
  - deployment.yaml
  - service.yaml
  - autoscaler.yaml
  - disruption-budget.yaml
images:
  - name: graphweld
    newName: registry.example.com/graphweld # where you pushed the image of deploy/Dockerfile
    newTag: 0.1.0
