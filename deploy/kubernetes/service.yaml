apiVersion: v1
kind: Service
metadata:
  name: graphweld
spec:
  selector: { app.kubernetes.io/name: graphweld }
  ports:
    - { name: http, port: 80, targetPort: http }
