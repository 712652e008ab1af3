apiVersion: apps/v1
kind: Deployment
metadata:
  name: graphweld
spec:
  # No replicas: the autoscaler owns that number, and each apply would reset it.
  selector:
    matchLabels: { app.kubernetes.io/name: graphweld }
  strategy:
    rollingUpdate: { maxUnavailable: 0, maxSurge: 25% }
  template:
    metadata:
      labels: { app.kubernetes.io/name: graphweld }
      annotations: { prometheus.io/scrape: "true", prometheus.io/port: "4100" }
    spec:
      terminationGracePeriodSeconds: 45 # more than shutdown.delay and shutdown.grace together
      automountServiceAccountToken: false
      enableServiceLinks: false # they would set GRAPHWELD_PORT and others
      securityContext:
        runAsNonRoot: true
        runAsUser: 1000
        runAsGroup: 1000
        fsGroup: 1000
        seccompProfile: { type: RuntimeDefault }
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: { app.kubernetes.io/name: graphweld }
      containers:
        - name: gateway
          image: graphweld
          args:
            - serve
            - --config=/etc/graphweld/gateway.yaml
            - --channel=production
            - --public-key=/etc/graphweld/release.pub
            - --poll-interval=10s
            - --cache-dir=/var/lib/graphweld/cache
            - --admin-port=4100
            - --admin-host=0.0.0.0 # for Prometheus; the Service leaves this port out
          ports:
            - { name: http, containerPort: 4000 }
            - { name: admin, containerPort: 4100 }
          # Five minutes for the first supergraph. The other probes start after it.
          startupProbe:
            httpGet: { path: /health/ready, port: http }
            periodSeconds: 2
            timeoutSeconds: 2
            failureThreshold: 150
          readinessProbe:
            httpGet: { path: /health/ready, port: http }
            periodSeconds: 3
            timeoutSeconds: 3
            failureThreshold: 2
          livenessProbe:
            httpGet: { path: /health/live, port: http }
            periodSeconds: 10
            timeoutSeconds: 5
            failureThreshold: 6
          resources:
            requests: { cpu: 500m, memory: 512Mi }
            limits: { memory: 1Gi }
          securityContext:
            readOnlyRootFilesystem: true
            allowPrivilegeEscalation: false
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: config, mountPath: /etc/graphweld, readOnly: true }
            - { name: last-good, mountPath: /var/lib/graphweld }
      volumes:
        - name: config
          configMap: { name: graphweld }
        - name: last-good
          emptyDir: {}
