// The handle stage: a thrown value in, a status and drafts out.
import type { Outcome, Scene, Thrown } from '../../types/internal'
import { causesOf, isObject } from '../errors/causes'
import { isErrorStatus } from '../errors/statuses'
import type { Settings } from '../options'
import { aggregateRows } from './aggregate'
import { appRows, runHandle } from './app'
import { codedRows } from './coded'
import { createRemap } from './overrides'
import { coded } from './rows'
import { fromWrapper, sourceRows } from '../sources/index'
import { fromStatus, isStamped, ownStatus } from './status'
import { compileTable } from './table'
import { isUpstream } from '../sources/upstream'

export type Resolve = (error: unknown, scene: Scene) => Outcome

export function createResolve (settings: Settings): Resolve {
  const remap = createRemap(settings)
  const unknown = remap(coded('unknown_error'))
  const table = compileTable([
    ...appRows(settings.handlers),
    ...codedRows,
    ...aggregateRows(resolve, settings.validation.maxViolations),
    ...sourceRows(settings)
  ])

  function late (error: Thrown, scene: Scene): Outcome | undefined {
    try {
      return fromWrapper(error, settings)
    } catch (fault) {
      scene.fault('a handler', fault)
      return undefined
    }
  }

  function fromCauses (error: Thrown, scene: Scene): Outcome | undefined {
    const causes = causesOf(error)
    if (causes.length === 0) return late(error, scene)
    let outcome: Outcome | undefined
    for (const cause of causes) outcome ??= table(cause, scene, true)
    outcome ??= late(error, scene)
    for (const cause of causes) outcome ??= late(cause, scene)
    return outcome
  }

  function fromObject (error: Thrown, scene: Scene): Outcome | undefined {
    const own = ownStatus(error)
    const status = own ?? (isErrorStatus(scene.replyStatus) ? scene.replyStatus : undefined)
    const stamped = status !== undefined && isStamped(error, status)
    const outcome = table(error, scene) ?? (own === undefined || stamped || isUpstream(error) ? fromCauses(error, scene) : undefined)

    // A lookup that failed inside an auth callback is a failed login: a 404 would tell which users exist.
    const failedLogin = stamped && outcome?.suspect === true && outcome.status < 500
    if (outcome !== undefined && !failedLogin) return outcome
    return status === undefined ? undefined : fromStatus(error, status, scene, settings.security !== false)
  }

  function fromFallback (error: unknown, scene: Scene): Outcome | undefined {
    const outcome = settings.fallback && runHandle(settings.fallback, error, scene)
    return outcome && { ...outcome, suspect: true }
  }

  function resolve (error: unknown, scene: Scene): Outcome {
    let outcome: Outcome | undefined
    try {
      outcome = isObject(error) ? fromObject(error, scene) : table(error, scene)
    } catch (fault) {
      scene.fault('reading the error', fault)
    }
    try {
      outcome ??= fromFallback(error, scene)
    } catch (fault) {
      scene.fault('the fallback', fault)
    }
    return outcome === undefined ? unknown : remap(outcome)
  }

  return resolve
}
