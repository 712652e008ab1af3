# A gateway reads these once. After a change: kubectl rollout restart deployment/graphweld
apiVersion: v1
kind: ConfigMap
metadata:
  name: graphweld
data:
  release.pub: |
    Replace this line with the release.pub that `graphweld keygen --out release` wrote.
  gateway.yaml: |
    artifact: https://graph.example.com/store/
    subgraph_defaults:
      timeout: 10s
    # To replace a URL in the artifact:
    # subgraphs:
    #   users: { url: "http://users/graphql" }
    shutdown:
      delay: 10s # new requests arrive until every proxy has dropped the pod
      grace: 25s
